"""Sweeping many parts on all cores, with progress, cancelling, a time limit and a memory of finished parts."""

import threading
import time
from collections import OrderedDict, deque
from collections.abc import Callable, Iterable
from typing import Any

from planning.solver.cores import usable_cores
from planning.solver.sweep import AnyPart, EpsilonSweep, Point, Sweep, Sweepable

_REPORT_EVERY_SECONDS = 0.2
_REMEMBERED_POINTS = 200_000

_remembered: OrderedDict[Sweepable, list[Point]] = OrderedDict()
_remembered_lock = threading.Lock()


def forget_parts() -> None:
    with _remembered_lock:
        _remembered.clear()


def sweep_parts(
    parts: Iterable[AnyPart],
    time_limit: float,
    on_progress: Callable[[float], None],
    sweep_of: Callable[[Any], EpsilonSweep[Any]] = Sweep,
) -> tuple[dict[AnyPart, list[Point]], bool]:
    """Each part's points, and whether all sweeps finished. An exception from `on_progress` stops them."""
    distinct = dict.fromkeys(parts)
    with _remembered_lock:
        points = {part: _remembered[part] for part in distinct if part in _remembered}
        for part in points:
            _remembered.move_to_end(part)
    sweeps = [sweep_of(part) for part in distinct if part not in points]
    _run_all(sweeps, time.monotonic() + time_limit, on_progress)
    _remember(sweep for sweep in sweeps if sweep.complete)
    return points | {sweep.part: sweep.points for sweep in sweeps}, all(sweep.complete for sweep in sweeps)


def _remember(sweeps: Iterable[EpsilonSweep[Any]]) -> None:
    with _remembered_lock:
        _remembered.update((sweep.part, sweep.points) for sweep in sweeps)
        kept = sum(map(len, _remembered.values()))
        while kept > _REMEMBERED_POINTS:
            kept -= len(_remembered.popitem(last=False)[1])


def _run_all(sweeps: list[EpsilonSweep[Any]], deadline: float, on_progress: Callable[[float], None]) -> None:
    waiting = deque(sorted(sweeps, key=lambda sweep: sweep.part.size))
    failures: list[Exception] = []

    def work() -> None:
        while not failures:
            try:
                sweep = waiting.pop()
            except IndexError:
                return
            try:
                sweep.run(deadline)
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
        while any(thread.is_alive() for thread in threads):
            waiting.clear()
            for sweep in sweeps:
                sweep.stop()
            time.sleep(0.005)
    if failures:
        raise failures[0]


def _share_done(sweeps: list[EpsilonSweep[Any]]) -> float:
    sizes = [sweep.part.size for sweep in sweeps]
    return sum(size * sweep.share_done for size, sweep in zip(sizes, sweeps, strict=True)) / sum(sizes)
