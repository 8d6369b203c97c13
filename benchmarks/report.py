"""Printing results as Markdown tables."""

import os
import platform
from collections.abc import Iterable, Sequence
from pathlib import Path


def print_table(heading: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    print(f"\n| {' | '.join(heading)} |\n|{' --- |' * len(heading)}")
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)


def print_machine() -> None:
    print(f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")


def peak_megabytes(process_id: int) -> int:
    """Linux only."""
    status = Path(f"/proc/{process_id}/status").read_text()
    return int(status.partition("VmHWM:")[2].split()[0]) // 1024


def proportional_megabytes(process_id: int) -> int:
    """Linux only. What processes share is divided among them, so these add up."""
    rollup = Path(f"/proc/{process_id}/smaps_rollup").read_text()
    return int(rollup.partition("Pss:")[2].split()[0]) // 1024


def cpu_seconds(process_id: int) -> float:
    """Linux only."""
    user, system = Path(f"/proc/{process_id}/stat").read_text().rpartition(")")[2].split()[11:13]
    return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")


def percentile(values: Sequence[float], share: float) -> float:
    return sorted(values)[min(len(values) - 1, int(share * len(values)))]
