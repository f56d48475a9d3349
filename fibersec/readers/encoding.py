"""Telling how a text file is encoded."""

import codecs
import io
import logging
import re
from collections.abc import Iterator
from functools import lru_cache, partial
from itertools import islice
from typing import BinaryIO

from fibersec.errors import InputError
from fibersec.parameters.size_limits import CEILINGS, at_most

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_CHUNK, _SAMPLE_LINES = 1 << 20, 200
_FOREIGN = re.compile(r"[^\x00-\x7f]+")
_WESTERN = re.compile(
    r"[\xc0-\xffŠšŽžŒœŸ\xa0£§©«®°±²³µ·»¼½¾ªº€‰…\u2013\u2014\u2018\u2019\u201c-\u201e]{1,3}"
)
_IN_USE = re.compile(r"[\xc0-\xff\u4e00-\u9fff]")
_IN_A_WORD = re.compile(r"[a-z][^\x00-\x7f]|[^\x00-\x7f][a-z]{2}")


def encoding_of(file: BinaryIO, name: object, stated: str | None = None) -> str:
    """The encoding, in which the whole file is sure to decode. A guessed code page is reported."""
    start = file.read(1024)
    marked = next((own for mark, own in _MARKS.items() if start.startswith(mark)), None)
    if stated is not None:
        return _checked(file, stated, marked)
    for offset, wide in enumerate(("utf-16-be", "utf-16-le")):
        if not marked and start[offset::2].count(0) > len(start) / 4:
            marked = wide
    if (line := _undecodable_line(file, marked or "utf-8")) is None:
        return marked or "utf-8"
    file.seek(0)
    lines = (line for line in iter(partial(file.readline, 4096), b"") if not line.isascii())
    page = None if marked else _code_page(sample := b"".join(islice(lines, _SAMPLE_LINES)))
    if page is None or _undecodable_line(file, page) is not None:
        raise InputError(
            f"line {line} is not text in UTF-8, UTF-16, GBK or Windows-1252, or the file mixes "
            "them; save it as UTF-8"
        )
    word = re.findall(r"\w{0,8}[^\x00-\x7f]\w{0,8}", sample.decode(page, "replace"))[0]
    _report(str(name), "GBK" if page == "gb18030" else "Windows-1252", word)
    return page


@lru_cache(maxsize=1)  # one command opens its table several times
def _report(name: str, page: str, word: str) -> None:
    logging.getLogger("fibersec").warning(
        "%s is not UTF-8, and was read as %s. If %r is garbled, save the file as UTF-8.",
        name,
        page,
        word,
    )


def _checked(file: BinaryIO, stated: str, marked: str | None) -> str:
    """A byte-order mark is surer than what the user states."""
    try:
        "a".encode(stated)
    except (LookupError, ValueError):
        raise InputError(
            f"the encoding {stated!r} is not known; write it like utf-8, gbk, cp1251 or shift_jis"
        ) from None
    encoding = marked or stated
    if (line := _undecodable_line(file, encoding)) is not None:
        raise InputError(f"line {line} is not text in the encoding {encoding}")
    return encoding


def decode(data: bytes, name: object) -> str:
    """The text, with every kind of line end made the same."""
    encoding = encoding_of(io.BytesIO(data), name)
    return io.TextIOWrapper(io.BytesIO(data), encoding).read()


def lines_of(file: io.TextIOBase) -> Iterator[str]:
    while line := file.readline(CEILINGS["characters in a line"] + 1):
        at_most(len(line), "characters in a line")
        yield line


def _undecodable_line(file: BinaryIO, encoding: str) -> int | None:
    file.seek(0)
    decoder, line = codecs.getincrementaldecoder(encoding)(), 1
    try:
        while chunk := file.read(_CHUNK):
            line += decoder.decode(chunk).count("\n")
        decoder.decode(b"", final=True)
    except UnicodeDecodeError as error:
        return line + error.object.count(b"\n", 0, error.start)
    except UnicodeError:  # such as UTF-16 without its mark
        return line
    return None


def _code_page(sample: bytes) -> str | None:
    """Nearly any bytes decode in both, so each is judged by the characters that it gives."""

    def foreign(encoding: str) -> str:
        return "".join(_FOREIGN.findall(sample.decode(encoding, "replace")))

    # Some pairs of GBK bytes are valid UTF-8 by chance, but seldom as letters that are in use.
    as_utf8 = foreign("utf-8")
    if len(_IN_USE.findall(as_utf8)) > as_utf8.count("\N{REPLACEMENT CHARACTER}") + 1:
        return None
    latin, chinese = sample.decode("cp1252", "replace"), foreign("gb18030")
    common = len(chinese.encode("gb2312", "ignore")) / 2 / len(chinese)
    is_western = all(map(_WESTERN.fullmatch, _FOREIGN.findall(latin)))
    if is_western and (common < 0.8 or _IN_A_WORD.search(latin)):
        return "cp1252"
    return "gb18030" if common >= 0.5 else None
