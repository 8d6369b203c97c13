"""CP-SAT, set up so that its answers are exact for large amounts."""

from ortools.sat.python import cp_model

# CP-SAT rejects a model in which a sum can pass 2^62.
LARGEST_SUM = 2**62 - 1


def exact_solver() -> cp_model.CpSolver:
    solver = cp_model.CpSolver()
    settings = solver.parameters
    settings.num_workers = 1
    # With sums past 2^31, presolve can prove a wrong optimum.
    settings.cp_model_presolve = False
    # The default gap is compared in floating point, which cannot tell costs apart past 2^53.
    settings.absolute_gap_limit = 0
    # Otherwise Ctrl-C aborts the whole process.
    settings.catch_sigint_signal = False
    # On models this small, these searches cost more than they save.
    settings.cp_model_probing_level = 0
    settings.symmetry_level = 0
    settings.use_sat_inprocessing = False
    return solver
