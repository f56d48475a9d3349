"""Running a batch so that no fault loses what has been done."""

import hashlib
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Executor
from contextlib import closing
from dataclasses import dataclass
from itertools import islice
from os import PathLike
from pathlib import Path
from typing import Any, TypeVar

from fibersec.batch.checkpoint import Journal
from fibersec.batch.csv_output import Records, write_records
from fibersec.batch.workers import Work, in_order
from fibersec.errors import InputError, located
from fibersec.export.atomic import spare
from fibersec.readers.files import reading

R = TypeVar("R", bound=Records)


@dataclass(frozen=True)
class Runner:
    """Where a batch runs and where it is written. None of this changes its results."""

    out: str | PathLike[str] | None = None
    resume: bool = False
    jobs: int = 1
    executor: Executor | None = None
    watch: Callable[[Iterable[Any], int], Iterable[Any]] = lambda results, _: results
    """Passes on the results, of which so many are to come."""

    def __post_init__(self) -> None:
        if type(self.jobs) is not int or self.jobs < 1:
            raise InputError(f"jobs should be a whole number, 1 or more (got {self.jobs!r})")
        if self.out is None:
            if self.resume:
                raise InputError("--resume needs the --out of the run that it is to finish")
        elif Path(self.out).is_dir() or Path(self.out).suffix.lower() in (".xls", ".xlsx"):
            raise InputError(f"cannot write {self.out}: the output is a CSV file")
        elif Path(self.out).exists() and not Path(self.out).is_file():
            raise InputError(f"cannot write {self.out}: it is not an ordinary file")

    @property
    def partial(self) -> Path | None:
        """Where the results are until the last has arrived."""
        return None if self.out is None else Path(f"{Path(self.out)}.partial")

    def run(
        self,
        work: Work,
        items: Callable[[], Iterable[Any]],
        collect: Callable[[Iterable[Any]], R],
        settings: str,
        sources: Sequence[Path],
    ) -> R:
        """Do `work` on each item. With the items, `settings` and `sources` decide the results."""
        spare(sources, *(Path(path) for path in (self.out, self.partial) if path))
        inputs, total = _survey(items(), settings, sources)
        journal = Journal(self.partial, inputs, self.resume)
        remaining = islice(items(), len(journal), None)
        with closing(in_order(work, remaining, self.jobs, self.executor)) as results:
            for entry in self.watch(results, total - len(journal)):
                journal.add(entry)
        if len(journal) != total:
            raise InputError("the input changed during the run")
        records = collect(journal)
        if self.out is not None:
            write_records(records, Path(self.out))
            journal.unlink()
        return records


def _survey(items: Iterable[Any], settings: str, sources: Sequence[Path]) -> tuple[str, int]:
    """A digest of the inputs, and their number. A fault late in a file shows before any work."""
    digest, total = hashlib.sha256(ascii(settings).encode()), 0
    for source in sources:
        with located(source), reading(), source.open("rb") as file:
            digest.update(hashlib.file_digest(file, "sha256").digest())
    for item in items:
        digest.update(ascii(item).encode())
        total += 1
    return digest.hexdigest(), total
