"""Sweeping many parts on all cores, with progress, cancelling, a time limit and a cache of finished parts."""

import threading
import time
from collections import OrderedDict
from collections.abc import Callable, Iterable, Iterator
from queue import Empty, PriorityQueue
from typing import Any

from planning.solver.cores import usable_cores
from planning.solver.sweep import AnyPart, EpsilonSweep, Point, Sweep, Sweepable

_REPORT_EVERY_SECONDS = 0.2
_CACHED_POINTS = 200_000

_cache: OrderedDict[Sweepable, list[Point]] = OrderedDict()
_cache_lock = threading.Lock()


def forget_parts() -> None:
    with _cache_lock:
        _cache.clear()


def sweep_parts(
    parts: Iterable[AnyPart],
    time_limit: float,
    on_progress: Callable[[float], None],
    sweep_of: Callable[[Any], EpsilonSweep[Any]] = Sweep,
) -> tuple[dict[AnyPart, list[Point]], bool]:
    """Each part's points, and whether all sweeps finished. An exception from `on_progress` stops them."""
    deadline, distinct = time.monotonic() + time_limit, dict.fromkeys(parts)
    with _cache_lock:
        points = {part: _cache[part] for part in distinct if part in _cache}
        for part in points:
            _cache.move_to_end(part)
    sweeps = [sweep_of(part) for part in distinct if part not in points]
    _run_all(sweeps, deadline, on_progress)
    _add_to_cache(sweep for sweep in sweeps if sweep.complete)
    return points | {sweep.part: sweep.points for sweep in sweeps}, all(sweep.complete for sweep in sweeps)


def _add_to_cache(sweeps: Iterable[EpsilonSweep[Any]]) -> None:
    with _cache_lock:
        _cache.update((sweep.part, sweep.points) for sweep in sweeps)
        cached = sum(map(len, _cache.values()))
        while cached > _CACHED_POINTS:
            cached -= len(_cache.popitem(last=False)[1])


def _run_all(sweeps: list[EpsilonSweep[Any]], deadline: float, on_progress: Callable[[float], None]) -> None:
    waiting: PriorityQueue[tuple[int, int, Iterator[int]]] = PriorityQueue()
    for order, sweep in enumerate(sorted(sweeps, key=lambda sweep: -sweep.part.size)):
        waiting.put((0, order, sweep.steps(deadline)))
    ended = threading.Event()
    failures: list[Exception] = []

    def work() -> None:
        while not failures and not ended.is_set():
            try:
                _rank, order, steps = waiting.get_nowait()
            except Empty:
                return
            try:
                if (rank := next(steps, None)) is not None:
                    waiting.put((rank, order, steps))
            except Exception as error:
                failures.append(error)

    # Daemon threads, because a ThreadPoolExecutor would hold up exit until the sweep ends.
    threads = [threading.Thread(target=work, daemon=True) for _ in range(min(len(sweeps), usable_cores()))]
    for thread in threads:
        thread.start()
    try:
        for thread in threads:
            thread.join(_REPORT_EVERY_SECONDS)
            while thread.is_alive():
                on_progress(_share_done(sweeps))
                thread.join(_REPORT_EVERY_SECONDS)
    finally:
        ended.set()
        while any(thread.is_alive() for thread in threads):
            for sweep in sweeps:
                sweep.stop()
            time.sleep(0.005)
    if failures:
        raise failures[0]


def _share_done(sweeps: list[EpsilonSweep[Any]]) -> float:
    sizes = [sweep.part.size for sweep in sweeps]
    return sum(size * sweep.share_done for size, sweep in zip(sizes, sweeps, strict=True)) / sum(sizes)
