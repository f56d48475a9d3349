"""Tables and progress bars. Users' text is never read as markup."""

import shutil
import sys
import textwrap
import time
from collections.abc import Iterable, Iterator, Sequence
from operator import length_hint
from typing import TypeVar

T = TypeVar("T")

_WIDEST = 100


def plain(text: str) -> str:
    """Text without the control characters that a terminal would obey."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def say(text: str = "") -> None:
    print(plain(text))


def say_wrapped(text: str, lead: str = "") -> None:
    """In lines that hang from `lead`. Names and paths are not broken."""
    wrapper = textwrap.TextWrapper(
        min(shutil.get_terminal_size((_WIDEST, 0)).columns, _WIDEST),
        initial_indent=lead,
        subsequent_indent=" " * len(lead),
        break_long_words=False,
        break_on_hyphens=False,
    )
    for line in wrapper.wrap(plain(text)):
        print(line)


def number(value: float | None, form: str) -> str:
    return "" if value is None else format(value, form)


def show_table(
    header: Sequence[str], rows: Iterable[Sequence[str]], right: Sequence[int] = ()
) -> None:
    """Print aligned columns; those numbered in `right` hold numbers."""
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(box=None, show_header=any(header), padding=(0, 0, 0, 2))
    for number, name in enumerate(header):
        justify = "right" if number in right else "left"
        table.add_column(Text(plain(name)), justify=justify, overflow="fold")  # type: ignore[arg-type]
    for row in rows:
        table.add_row(*(Text(plain(cell)) for cell in row))
    Console(width=None if sys.stdout.isatty() else 200).print(table)


def progress(items: Iterable[T], label: str, total: int | None = None) -> Iterator[T]:
    """Pass `items` through, with a bar on standard error if that is a terminal."""
    if not sys.stderr.isatty():
        yield from items
        return
    from rich.console import Console
    from rich.progress import Progress

    # A thread to refresh the bar might hold a lock at the moment when workers are forked.
    with Progress(console=Console(stderr=True), transient=True, auto_refresh=False) as bar:
        task, shown = bar.add_task(label, total=total or length_hint(items) or None), 0.0
        for done, item in enumerate(items, start=1):
            yield item
            if time.monotonic() > shown + 0.1:
                bar.update(task, completed=done, refresh=True)
                shown = time.monotonic()
