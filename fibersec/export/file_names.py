"""File names made from the names of methods and results."""

import re
from collections.abc import Iterable, Iterator

_DEVICES = re.compile(r"con|prn|aux|nul|com\d|lpt\d", re.IGNORECASE)  # not files, on Windows


def file_names(names: Iterable[str]) -> Iterator[str]:
    """Names that stay inside the folder, and differ even where letter case is ignored."""
    taken = set()
    for text in names:
        name = re.sub(r"[^\w-]", "_", text)
        while name.casefold() in taken or _DEVICES.fullmatch(name):
            name += "_"
        taken.add(name.casefold())
        yield name
