"""Spreading work over an executor, with the results in order and few of them in memory."""

import os
import signal
import sys
import time
from collections import deque
from collections.abc import Callable, Generator, Iterator, Mapping
from concurrent.futures import Executor, Future
from contextlib import contextmanager
from copy import copy
from itertools import islice
from typing import Any

from fibersec.batch.code_fingerprint import differing, software
from fibersec.errors import FibersecError, PluginError

Work = Callable[[Any], Any]

# A chunk lasts long enough to hide the cost of sending it, and no longer, so workers end together.
_CHUNK_SECONDS = 0.05
_LARGEST_CHUNK = 200
_CHUNKS_PER_WORKER = 8
_LEAST_FOREIGN_WORKERS = 8


def in_order(
    work: Work, items: Iterator[Any], jobs: int, executor: Executor | None
) -> Generator[Any, None, None]:
    """`map(work, items)`, on `jobs` processes or on an executor with about so many workers."""
    if executor is not None:
        yield from _spread(work, items, executor, max(jobs, _LEAST_FOREIGN_WORKERS))
    elif jobs == 1:
        yield from map(work, items)
    else:
        # What the first item imports and compiles is then done once, and not by every worker.
        yield from map(work, islice(items, 1))
        with _processes(jobs) as pool:
            yield from _spread(work, items, pool, jobs)


def _spread(work: Work, items: Iterator[Any], executor: Executor, workers: int) -> Iterator[Any]:
    pending: deque[Future[tuple[list[Any], float]]] = deque()
    size = 1
    try:
        while True:
            while len(pending) < _CHUNKS_PER_WORKER * workers and (chunk := [*islice(items, size)]):
                with _blaming_workers():
                    pending.append(executor.submit(_run_chunk, work, chunk, software()))
            if not pending:
                return
            with _blaming_workers():
                results, seconds = pending[0].result()
            pending.popleft()
            fitting = int(len(results) * _CHUNK_SECONDS / (seconds + 1e-9))
            size = max(1, min(fitting, 2 * size, _LARGEST_CHUNK))
            yield from results
    finally:
        for future in pending:
            future.cancel()


def _run_chunk(work: Work, items: list[Any], sender: Mapping[str, str]) -> tuple[list[Any], float]:
    if packages := differing(sender):
        raise PluginError(f"a worker has another version of {packages}; update and restart it")
    start = time.perf_counter()
    return [work(item) for item in items], time.perf_counter() - start


@contextmanager
def _blaming_workers() -> Iterator[None]:
    """The work turns a row's faults into results, so whatever is raised is not the row's."""
    try:
        yield
    except FibersecError:
        raise
    except Exception as error:  # each executor has its own
        cause = f"{type(error).__name__}: {error}".rstrip(".")
        raise FibersecError(f"a worker died or could not take its work ({cause})") from error


@contextmanager
def _processes(jobs: int) -> Iterator[Executor]:
    from concurrent.futures import ProcessPoolExecutor
    from multiprocessing import get_context

    # A fork starts at once, and knows the methods that a notebook has defined.
    shared: Any = get_context("fork" if sys.platform == "linux" else "spawn")
    workers = []

    def new_worker(*arguments: Any, **options: Any) -> Any:
        workers.append(worker := shared.Process(*arguments, **options))
        return worker

    # Before Python 3.14 a pool cannot kill its workers, so its context keeps a list of them.
    context = copy(shared)
    context.Process = new_worker
    software()
    with ProcessPoolExecutor(jobs, context, _serve_parent) as pool:
        try:
            yield pool
        except BaseException:
            # Leaving the block would wait for the running chunks, however long they take.
            for worker in workers:
                if worker.pid is not None:  # it has been started
                    worker.kill()
            raise


def _serve_parent() -> None:
    """Leave Ctrl-C to the parent, and do not outlive it if it is killed."""
    from multiprocessing import parent_process
    from threading import Thread

    def follow() -> None:
        if parent := parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    Thread(target=follow, daemon=True).start()
