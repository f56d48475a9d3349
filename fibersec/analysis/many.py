"""Running one method on many sections."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from itertools import islice
from typing import Any, Literal, overload

from fibersec.analysis.method import MethodLike, as_member, make_method, run_method
from fibersec.analysis.result import Result
from fibersec.errors import FibersecError, InputError, located
from fibersec.model.member import Member
from fibersec.model.section import Section

Subject = Section | Member
Outcome = Result | FibersecError
_QUEUED_PER_THREAD = 4
"""Enough that no thread waits for work, and few enough that the sections need little memory."""
_READ_AHEAD = 32
"""Building this many, and then analysing them, keeps the code of each job in the CPU's cache."""


@overload
def analyse_many(
    subjects: Iterable[Subject],
    method: MethodLike,
    /,
    *,
    threads: int = 1,
    return_errors: Literal[False] = False,
    **options: Any,
) -> Iterator[Result]: ...


@overload
def analyse_many(
    subjects: Iterable[Subject],
    method: MethodLike,
    /,
    *,
    threads: int = 1,
    return_errors: bool,
    **options: Any,
) -> Iterator[Outcome]: ...


def analyse_many(
    subjects: Iterable[Subject],
    method: MethodLike,
    /,
    *,
    threads: int = 1,
    return_errors: bool = False,
    **options: Any,
) -> Iterator[Outcome]:
    """Run one method on each section or member of `subjects`, and yield the results in order.

    - `method` and `options` are as in `analyse`.
    - `threads` is the number of analyses that run at the same time.
    - With `return_errors`, a failed analysis yields its error instead of raising it.
    """
    if not isinstance(subjects, Iterable) or isinstance(subjects, str):
        raise InputError(
            f"analyse_many takes a list of sections or members (got {type(subjects).__name__})"
        )
    if type(threads) is not int or threads < 1:
        raise InputError(f"threads must be a whole number, 1 or more (got {threads!r})")
    instance = make_method(method, options)

    def run(index: int, subject: Subject) -> Outcome:
        try:
            with located(f"subjects[{index}]"):
                return run_method(as_member(subject), instance, method)
        except FibersecError as error:
            if not return_errors:
                raise
            return error

    subjects = _read_ahead(subjects)
    if threads == 1:
        return (run(index, subject) for index, subject in enumerate(subjects))
    return _on_threads(run, subjects, threads)


def _read_ahead(subjects: Iterable[Subject]) -> Iterator[Subject]:
    source, ready = iter(subjects), deque[Subject]()
    while True:
        try:
            ready.extend(islice(source, _READ_AHEAD))
        except Exception:
            yield from ready  # the sections before one that cannot be built are still analysed
            raise
        if not ready:
            return
        while ready:
            yield ready.popleft()


def _on_threads(
    run: Callable[[int, Subject], Outcome], subjects: Iterable[Subject], threads: int
) -> Iterator[Outcome]:
    pool = ThreadPoolExecutor(threads, "fibersec")
    pending: deque[Future[Outcome]] = deque()
    try:
        for future in _submitted(pool, run, subjects):
            pending.append(future)
            if len(pending) >= _QUEUED_PER_THREAD * threads:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    finally:
        pool.shutdown(wait=False, cancel_futures=True)


def _submitted(
    pool: ThreadPoolExecutor, run: Callable[[int, Subject], Outcome], subjects: Iterable[Subject]
) -> Iterator[Future[Outcome]]:
    """If a section cannot be built, its error waits its turn, so that no earlier result is lost."""
    try:
        for index, subject in enumerate(subjects):
            yield pool.submit(run, index, subject)
    except Exception as error:
        failed: Future[Outcome] = Future()
        failed.set_exception(error)
        yield failed
