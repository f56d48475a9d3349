"""Numbers as people write them: 1234.5, 1234,5, 1,234.5, 1.234,5 or 1 234,5, and then any unit."""

import math
import re
import reprlib
import unicodedata
from collections.abc import Iterable, Mapping

from fibersec.errors import InputError

Marks = Mapping[str, str]
"""What the mark in 1.234 or 1,234 is known to be: "." for a decimal mark, "" for thousands."""
POINT: Marks = {".": "."}

_NUMBER = re.compile(
    r"([+-]?) ?([1-9]\d{0,2}(?:[ ']\d{3})+(?!\d)(?:[.,]\d+)?|[.,]?\d[\d.,]*)([eE][+-]?\d+)? *(.*)",
    re.ASCII,
)
_EITHER = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")
_DECIMAL = {
    ".": re.compile(r"(\d*|[1-9]\d{0,2}(,\d{3})+)(\.\d*)?"),
    ",": re.compile(r"(\d*|[1-9]\d{0,2}(\.\d{3})+)(,\d+)?"),
}
# Unicode's own folding would read 10 cubed as 103, so only widths and spaces are folded.
_FOLDED = {
    **{code: unicodedata.normalize("NFKC", chr(code)) for code in range(0xFF01, 0xFF5F)},
    **dict.fromkeys((0xA0, 0x2009, 0x202F, 0x3000), " "),
    **dict.fromkeys((0x2013, 0x2212), "-"),
    0x2019: "'",
}
_LONGEST = 100


def split_number(text: str, marks: Marks = POINT) -> tuple[str, str]:
    """The number as Python writes it, and whatever follows it."""
    if found := _match(text):
        sign, digits, exponent, rest = found.groups("")
        if either := _EITHER.fullmatch(digits):
            if either[1] not in marks:
                whole, part = digits.split(either[1])
                raise InputError(
                    f"in {text!r} the mark may be for decimals or for thousands; "
                    f"write {whole}{part}, or {whole}.{part}0 if it is a decimal"
                )
            number = digits.replace(either[1], marks[either[1]])
        else:
            number = _with_point(digits)
        if number and math.isfinite(float(number := sign + number + exponent)):
            return number, rest
    raise InputError(f"should be a finite number (got {reprlib.repr(text)})")


def marks_in(texts: Iterable[str], default: Marks) -> Marks:
    """What the numbers that can be read in one way only say about the others."""
    decimal = set[str]()
    for text in set(texts):
        if ("." in text or "," in text) and (found := _match(text)):
            fits = [mark for mark, form in _DECIMAL.items() if form.fullmatch(found[2])]
            decimal.update(fits if len(fits) == 1 else ())
    if len(decimal) == 1:
        return {mark: "." if mark in decimal else "" for mark in _DECIMAL}
    return default


def _match(text: str) -> re.Match[str] | None:
    if len(text) > _LONGEST:
        return None
    return _NUMBER.fullmatch((text if text.isascii() else text.translate(_FOLDED)).strip())


def _with_point(digits: str) -> str:
    digits = digits.replace(" ", "").replace("'", "")
    if _DECIMAL["."].fullmatch(digits):
        return digits.replace(",", "")
    return digits.replace(".", "").replace(",", ".") if _DECIMAL[","].fullmatch(digits) else ""
