"""Released names of deciding about merges."""

_STAND_INS = "planning.compat.stand_ins.single_merges"
_ARRANGEMENTS = "planning.compat.stand_ins.arrangements"

NAMES = {
    "planning.services.merges.decisions": {"accept": f"{_STAND_INS}:accept", "reject": f"{_STAND_INS}:reject"},
    "planning.domain.merging.gains": {"PricedAction.titles_differ": f"{_STAND_INS}:titles_differ"},
    "planning.solver.cpsat": {"Model": "ortools.sat.python.cp_model:CpModel"},
    "planning.solver.merging.arrangements": {name: f"{_ARRANGEMENTS}:{name}" for name in ("listed_points", "point_of")},
}
