"""Users' names and units as text that matplotlib draws without complaint."""

from functools import cache

from matplotlib.font_manager import FontProperties, findfont, get_font, get_font_names

_CHINESE_FONTS = (
    *("Noto Sans CJK SC", "Noto Sans CJK JP", "Source Han Sans SC", "WenQuanYi Micro Hei"),
    *("WenQuanYi Zen Hei", "Microsoft YaHei", "SimHei", "PingFang SC", "Arial Unicode MS"),
)


@cache
def families() -> tuple[str, ...]:
    """Only installed fonts, because matplotlib logs each one that it misses."""
    installed = set(get_font_names())
    return ("DejaVu Sans", *(name for name in _CHINESE_FONTS if name in installed))


@cache
def _letters() -> dict[str, frozenset[int]]:
    """Of each font file."""
    paths = [findfont(FontProperties(family=name)) for name in families()]
    return {path: frozenset(get_font(path).get_charmap()) for path in paths}


@cache
def _drawable() -> frozenset[int]:
    return frozenset().union(*_letters().values())


def font_file(text: str) -> str:
    """The one font that has most of the text's characters."""
    return max(_letters(), key=lambda path: len(_letters()[path].intersection(map(ord, text))))


def plain(text: str) -> str:
    """Never read as mathematics, and with a box for each character that no font has."""
    return "".join(c if ord(c) in _drawable() else "□" for c in text).replace("$", r"\$")


def label(name: str, unit: str = "") -> str:
    words = name.replace("_", " ")
    return plain(f"{words} ({unit.replace('^2', '²')})" if unit else words)
