"""Saying why an installation failed. Like its callers, this runs on a bare Python."""

from __future__ import annotations

import re

TRIAL_SOLVE = """
from ortools.sat.python import cp_model
model = cp_model.CpModel()
first, second = model.new_int_var(0, 9, ""), model.new_int_var(0, 9, "")
model.add(first + second >= 12)
model.minimize(2 * first + 3 * second)
solver = cp_model.CpSolver()
solver.parameters.num_workers = 1
solver.parameters.cp_model_presolve = False
assert solver.solve(model) == cp_model.OPTIMAL and solver.objective_value == 27
"""


def why_pip_failed(output: str) -> str:
    if re.search(r"No space left|not enough space|Disk quota", output):
        return "The disk is full. cvpweb's packages need about 1 GB. Free some space and start again."
    if re.search(r"Permission denied|Access is denied|Read-only file system", output):
        return ".venv cannot be written to. Stop cvpweb if it is running, or move it to a folder of your own."
    if "CERTIFICATE_VERIFY_FAILED" in output:
        return "The download's certificate is not trusted. If your network inspects HTTPS, set PIP_CERT to its own."
    if re.search(r"Retrying \(|ConnectionError|ProxyError|timed out|HTTP error|Could not fetch URL", output):
        return "Could not download the packages. Check the network connection, or set HTTPS_PROXY, and start again."
    missing = re.search(r"No matching distribution found for ([\w.-]+)", output)
    if missing:
        return (
            f"The package index offered no {missing[1]} for this Python on this computer. "
            "See the README for the supported systems. If yours is one, the index may be blocked or out of date."
        )
    return "Could not install the packages. The lines above give pip's reason."


def why_solver_failed(status: int, *, windows: bool) -> str:
    failure = f"The solver, OR-Tools, is installed but failed on a tiny problem (exit status {status})."
    if windows:
        return (
            f"{failure} It needs the latest Microsoft Visual C++ Redistributable. "
            "Install that from https://aka.ms/vs/17/release/vc_redist.x64.exe and start again."
        )
    return f"{failure} Any lines above give its reason. Delete the folder .venv and start again to install it afresh."
