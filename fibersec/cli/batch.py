"""What the commands on many members share."""

import sys
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import Executor
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

from fibersec.batch.csv_output import Record
from fibersec.batch.runner import Runner
from fibersec.batch.variation import value_of
from fibersec.cli.terminal import plain, progress, say
from fibersec.errors import FibersecError, InputError

_SHOWN_ERRORS = 3
_CONNECT_SECONDS = 10


def pairs(flag: str, texts: Sequence[str]) -> dict[str, str]:
    found: dict[str, str] = {}
    for text in texts:
        key, equals, value = (part.strip() for part in text.partition("="))
        if not equals:
            raise InputError(f"{flag} {text}: write NAME=VALUE")
        if found.setdefault(key, value) != value:
            raise InputError(f"{flag} {key} is given twice")
    return found


def options_of(settings: Sequence[str]) -> dict[str, Any]:
    return {key: value_of(text) for key, text in pairs("--set", settings).items()}


def check_folder(folder: Path | None) -> None:
    """Before the run, which may be long."""
    if folder and not next(p for p in (folder, *folder.absolute().parents) if p.exists()).is_dir():
        raise InputError(f"cannot write in {folder}: it is not a folder")


@contextmanager
def running(out: Path | None, resume: bool, jobs: int, scheduler: str | None) -> Iterator[Runner]:
    """A runner with a progress bar. If it is stopped, say how to go on."""
    with ExitStack() as stack:
        executor = None
        if scheduler is not None:
            executor, threads = stack.enter_context(_cluster(scheduler))
            jobs = max(jobs, threads)
        started = False

        def watch(results: Iterable[Any], total: int) -> Iterable[Any]:
            nonlocal started
            started = True
            return progress(results, "Analysing", total)

        runner = Runner(out, resume, jobs, executor, watch)
        try:
            yield runner
        except (KeyboardInterrupt, FibersecError):
            if started and runner.partial and runner.partial.exists():
                hint = f"Unfinished: the work so far is in {runner.partial}. Add --resume to go on."
                print(plain(hint), file=sys.stderr)
            raise


@contextmanager
def _cluster(address: str) -> Iterator[tuple[Executor, int]]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError('--scheduler needs Dask: pip install "fibersec[cluster]"') from None
    if not address.strip():  # Dask would start a cluster of its own
        raise InputError("--scheduler needs an address")
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler answers at {address}: {error}") from error
    with client:
        if not (threads := sum(client.nthreads().values())):
            print(plain(f"Waiting for a worker to join {address}"), file=sys.stderr)
        yield client.get_executor(pure=False), threads


class Failures:
    """The first few errors of each method, so that one method's cannot hide another's."""

    def __init__(self) -> None:
        self._first: dict[str, dict[str, str]] = {}
        self.count = self._rows = 0

    def add(self, name: str, record: Record) -> None:
        self._rows += 1
        if record["status"] != "ok":
            self.count += 1
            if len(causes := self._first.setdefault(record["method"], {})) < _SHOWN_ERRORS:
                causes.setdefault(record["message"], name)

    def report(self, source: object) -> None:
        """Raises if nothing else is left."""
        lines = [
            f"{name} ({method}): {cause}"
            for method, causes in self._first.items()
            for cause, name in causes.items()
        ]
        if self.count == self._rows:
            raise InputError(plain(f"{source}: no row could be analysed. {lines[0]}"))
        for line in lines:
            say(f"error in {line}")
        if self.count > len(lines):
            say(f"... and {self.count - len(lines)} more errors")
