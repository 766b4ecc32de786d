"""Share a stream of tasks among threads. The kernels release the interpreter's lock."""

import os
import threading
from collections.abc import Callable, Iterator
from typing import TypeVar

from dcsis.base import interrupts

T = TypeVar("T")


def thread_count(n_jobs: int | None) -> int:
    """-1 is every core. So is None, unless a scheduler or joblib has set OMP_NUM_THREADS."""
    has_affinity = hasattr(os, "sched_getaffinity")
    cores = len(os.sched_getaffinity(0)) if has_affinity else os.cpu_count() or 1
    if n_jobs is None:
        allowed = os.environ.get("OMP_NUM_THREADS", "")
        return max(1, min(cores, int(allowed))) if allowed.isdigit() else cores
    return n_jobs if n_jobs > 0 else max(1, cores + 1 + n_jobs)


def for_each(work: Callable[[T], None], tasks: Iterator[T], threads: int) -> None:
    """Run `work` on every task. One thread at a time draws from `tasks`.

    The calling thread takes part, and the others end before this returns, so no pool outlives the
    call to trouble a later fork. Of several errors, that of the earliest task is raised.
    """
    if threads == 1:
        for task in tasks:
            work(task)
        return
    lock, stop = threading.Lock(), threading.Event()
    failures: list[tuple[int, Exception]] = []
    drawn = 0

    def drain() -> None:
        nonlocal drawn
        while not stop.is_set():
            try:
                with lock:
                    number = drawn = drawn + 1
                    task = next(tasks, None)
                if task is None:
                    return
                work(task)
            except interrupts.Interrupted:
                return
            except Exception as error:
                failures.append((number, error))
                stop.set()

    def assist() -> None:
        interrupts.watch(stop)
        drain()

    helpers = [threading.Thread(target=assist) for _ in range(threads - 1)]
    try:
        for thread in helpers:
            thread.start()
        drain()
        for thread in helpers:
            thread.join()
    finally:
        stop.set()
        for thread in filter(threading.Thread.is_alive, helpers):
            thread.join()
    if failures:
        raise min(failures, key=lambda failure: failure[0])[1]
