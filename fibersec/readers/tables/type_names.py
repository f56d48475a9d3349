"""The ways in which a table spells the type of its bars and fibres."""

import re
from unicodedata import normalize

from fibersec.errors import InputError
from fibersec.model.material import FibreType

_FRP = re.compile(r"\b[gcba]?frp\b|\b(grp|glass|carbon(?! steel)|basalt|aramid)\b")
_STEEL = re.compile(r"(\w+ )?steel|deformed|ribbed|plain|smooth|none|(h[rp]b|b|grade) ?\d+[a-e]?")
_FIBRES: dict[FibreType, str] = {
    "hooked": "hooked hook hookend hookedend endhooked doublehooked",
    "crimped": "crimped crimp corrugated wavy undulated",
    "straight": "straight smooth plain straightsmooth smoothstraight",
    "synthetic": "synthetic polymer pva pp pe hdpe uhmwpe polypropylene polyethylene polyolefin "
    "polyvinylalcohol nylon",
}
_FIBRE_BY_NAME = {name: kind for kind, names in _FIBRES.items() for name in names.split()}
_FIBRE_FILLERS = re.compile(r"\b(steel|fib(re|er)s?|ends?|ended)\b|\b(macro|micro)| ")
BAR_CHOICES = "write steel, FRP, GFRP, CFRP, BFRP or AFRP"


def is_frp(text: str) -> bool:
    """A mixture of FRP and steel is neither."""
    words = _words(text)
    return bool(_FRP.search(words)) and "steel" not in words


def is_steel(text: str) -> bool:
    words = _words(text)
    return bool(_STEEL.fullmatch(words)) and not _FRP.search(words)


def fibre_type_of(text: str) -> FibreType | None:
    """None if the text says that there are no fibres, or only that they are steel."""
    words = _words(text)
    name = _FIBRE_FILLERS.sub("", words)
    if name in ("", "none", "no", "0"):
        return None
    kind = _FIBRE_BY_NAME.get(name)
    if kind is None or (kind == "synthetic" and "steel" in words):
        raise InputError(
            f"fibre_type {text!r} is not known; write hooked, crimped or straight for steel "
            "fibres, or synthetic, or leave the cell empty"
        )
    return kind


def _words(text: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", normalize("NFKC", text).casefold()))
