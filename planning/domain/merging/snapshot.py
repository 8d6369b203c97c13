"""The stored form of a merging case, which lies beside a run's inputs."""

from decimal import Decimal
from typing import Any

from planning.domain.classes.forming import Standing
from planning.domain.classes.sections import Meeting
from planning.domain.common.money import plain
from planning.domain.merging.assumptions import MergeAssumptions
from planning.domain.merging.case import Action, MergeCase, MergingClass
from planning.domain.merging.doubts import Traits
from planning.domain.model.inputs import Inputs
from planning.domain.model.scheme import Group

_AMOUNTS = ("units", "wage", "income")
_TERMS = ("move_loss", "close_loss", "cancel_fee")


def freeze_terms(terms: MergeAssumptions) -> dict[str, Any]:
    return {"allow_closing": terms.allow_closing, **{name: plain(getattr(terms, name)) for name in _TERMS}}


def thaw_terms(frozen: dict[str, Any]) -> MergeAssumptions:
    amounts: dict[str, Any] = {name: Decimal(frozen[name]) for name in _TERMS if name in frozen}
    return MergeAssumptions(frozen.get("allow_closing", False), **amounts)


def freeze_case(case: MergeCase) -> dict[str, Any]:
    return {
        "terms": freeze_terms(case.terms),
        "members": [
            member._asdict() | {name: plain(getattr(member, name)) for name in _AMOUNTS}
            for member in case.members.values()
        ],
        "spare_units": {name: plain(units) for name, units in case.spare_units.items()},
        # The inputs' fingerprint leaves these out, but they change what a merge gains.
        "minimums": {group.id: least for group, least in case.minimums.items()},
        "accepted": case.accepted,
        "rejected": sorted(case.rejected, key=repr),
    }


def thaw_case(frozen: dict[str, Any], inputs: Inputs) -> MergeCase:
    return MergeCase(
        members={row["id"]: _thaw_member(row) for row in frozen["members"]},
        scheme=inputs.scheme,
        full_term_sessions=inputs.full_term_sessions,
        terms=thaw_terms(frozen["terms"]),
        spare_units={name: Decimal(units) for name, units in frozen["spare_units"].items()},
        accepted=tuple(Action(*pair) for pair in frozen["accepted"]),
        rejected=frozenset(Action(*pair) for pair in frozen["rejected"]),
        rules=inputs.rules,
        bounds=inputs.bounds,
        minimums=inputs.minimums,
    )


def _thaw_member(row: dict[str, Any]) -> MergingClass:
    typed: dict[str, Any] = {name: Decimal(row[name]) for name in _AMOUNTS}
    typed |= {"standing": Standing(row["standing"]), "group": row["group"] and Group(*row["group"])}
    typed["loads"] = tuple(row["loads"])
    traits = Traits(*row.get("traits", ()))
    typed["traits"] = traits._replace(taught=tuple(Meeting(*parts) for parts in traits.taught))
    return MergingClass(**(row | typed))
