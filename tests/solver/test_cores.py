import os

import pytest

from planning.solver import warming
from planning.solver.cores import usable_cores
from planning.solver.sweep import Sweep


@pytest.mark.parametrize(
    ("files", "cores"),
    [
        ({}, 16),
        ({"cpu.max": "max 100000"}, 16),
        ({"cpu.max": "150000 100000"}, 2),
        ({"cpu.max": "6400000 100000"}, 16),
        ({"system.slice/cpu.max": "300000 100000", "system.slice/cvpweb.service/cpu.max": "max 100000"}, 3),
        ({"cpu/cpu.cfs_quota_us": "50000", "cpu/cpu.cfs_period_us": "100000"}, 1),
        ({"cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "100000"}, 16),
    ],
)
def test_a_cpu_limit_counts(tmp_path, monkeypatch, files, cores):
    monkeypatch.setattr(os, "sched_getaffinity", lambda process: set(range(16)), raising=False)
    written = {f"sys/fs/cgroup/{name}": text for name, text in files.items()}
    for name, text in (written | {"proc/self/cgroup": "0::/system.slice/cvpweb.service"}).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text + "\n")
    assert usable_cores(tmp_path) == cores


def test_warming_up_really_searches(monkeypatch):
    sweeps = []
    monkeypatch.setattr(warming, "Sweep", lambda part: sweeps.append(Sweep(part)) or sweeps[-1])
    warming.warm_up().join()
    assert [(sweep.complete, len(sweep.points) > 2) for sweep in sweeps] == [(True, True)] * 2
