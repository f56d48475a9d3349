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
def _drawable() -> frozenset[int]:
    paths = [findfont(FontProperties(family=name)) for name in families()]
    return frozenset(code for path in paths for code in get_font(path).get_charmap())


def plain(text: str) -> str:
    """Never read as mathematics, and with a box for each character that no font has."""
    return "".join(c if ord(c) in _drawable() else "□" for c in text).replace("$", r"\$")


def label(name: str, unit: str = "") -> str:
    words = name.replace("_", " ")
    return plain(f"{words} ({unit.replace('^2', '²')})" if unit else words)
