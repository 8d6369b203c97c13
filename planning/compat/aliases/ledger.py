"""The names from before every figure was a sum of the ledger's lines."""

_PRICING = "planning.compat.stand_ins.pricing"
_SCENARIOS = "planning.compat.stand_ins.scenarios"
_TRACING = "planning.compat.stand_ins.tracing"

MODULES = {"planning.domain.merging.records": ("planning.domain.model.applied_merges", _PRICING)}

NAMES = {
    "planning.domain.enrolment.moves": {"moves_of": f"{_PRICING}:moves_of"},
    "planning.domain.finance.breakeven": {
        "account_under": f"{_PRICING}:account_under",
        "accounts_by": f"{_PRICING}:accounts_by",
    },
    "planning.domain.merging.decisions": {"Named": f"{_PRICING}:Named"},
    "planning.domain.merging.gains": {"Pricing.sessions": f"{_PRICING}:sessions_at_size"},
    "planning.domain.merging.wording": {"carried_lines": f"{_PRICING}:carried_lines"},
    "planning.domain.model.applied_merges": {
        "Applied.carried": f"{_PRICING}:carried",
        "Applied.lost_overhead": f"{_PRICING}:lost_overhead",
        "Applied.money": f"{_PRICING}:applied_money",
        "Applied.totals": f"{_PRICING}:applied_totals",
        "Applied.with_carried": f"{_PRICING}:with_carried",
    },
    "planning.domain.model.inputs": {"Inputs.standing_cost": f"{_PRICING}:standing_cost"},
    "planning.domain.model.planned_classes": {
        "CourseMoney": f"{_PRICING}:CourseMoney",
        "PlannedClass.income_and_overhead": f"{_PRICING}:income_and_overhead",
        "PlannedClass.money": f"{_PRICING}:course_money",
        "PlannedSection.money": f"{_PRICING}:section_money",
    },
    "planning.domain.what_ifs.scenarios": {
        "ScenarioChanges.apply": f"{_SCENARIOS}:apply",
        "ScenarioChanges.changed_courses": f"{_SCENARIOS}:changed_courses",
        "ScenarioChanges.size_of": f"{_SCENARIOS}:size_of",
    },
    "planning.services.after_adoption.tracing": {"outside_of": f"{_TRACING}:outside_of", "trace": f"{_TRACING}:trace"},
}
