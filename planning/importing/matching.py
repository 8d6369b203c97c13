"""Suggesting which column holds what."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from planning.domain.fields import Field
from planning.domain.names import fold, words
from planning.domain.text import gettext as _
from planning.importing.headers import COURSE_FIELDS, Match, match_header
from planning.importing.labels import looks_like_group
from planning.importing.mapping import ColumnMapping, FeeBasis, WageBasis
from planning.tables.table import ReadOptions, Table

_CANCELLED = {
    fold(word) for word in ("cancelled", "canceled", "withdrawn", "deleted", "لغو", "لغو شده", "حذف شده", "منحل")
}
_FEE_BASES = {
    FeeBasis.UNIT: {fold(word) for word in ("unit", "credit", "per unit", "per credit", "واحد", "هر واحد")},
    FeeBasis.COURSE: {fold(word) for word in ("course", "per course", "class", "درس", "هر درس")},
}
_SAMPLED_VALUES = 50


@dataclass(frozen=True)
class Suggestion:
    mapping: ColumnMapping
    doubts: dict[Field, list[str]]  # The fields whose match needs the user's word, with the candidate headers.


def recognise_fee_basis(text: str) -> FeeBasis | None:
    return next((basis for basis, names in _FEE_BASES.items() if fold(text) in names), None)


def _without_letter(header: str) -> str:
    return re.sub(r" \[[A-Z]+\]$", "", header)


def _can_hold(table: Table, header: str, field: Field) -> bool:
    """A registrar's own ID or group number is not our group ID."""
    return field is not Field.ID or any(map(looks_like_group, table.samples(header, _SAMPLED_VALUES)))


def match_columns(table: Table, fields: Sequence[Field]) -> tuple[dict[Field, str], dict[Field, list[str]]]:
    """The best column for each field, and the candidates wherever the match is not certain."""
    columns: dict[Field, str] = {}
    doubts: dict[Field, list[str]] = {}
    for strength in (Match.OWN, Match.SYNONYM, Match.POSSIBLE):
        for field in fields:
            candidates = [
                header
                for header in table.headers
                if field not in columns
                and header not in columns.values()
                and match_header(_without_letter(header), field) == strength
                and _can_hold(table, header, field)
            ]
            if candidates:
                columns[field] = candidates[0]
                if strength is Match.POSSIBLE or (len(candidates) > 1 and field is not Field.TEACHER):
                    doubts[field] = candidates
    return columns, doubts


def suggest_mapping(table: Table, options: ReadOptions) -> Suggestion:
    columns, doubts = match_columns(table, [field for field in COURSE_FIELDS if field is not Field.NAME])
    spare = [header for header in table.headers if header not in columns.values()]
    mapping = ColumnMapping(
        options=options,
        name_columns=[header for header in spare if match_header(header, Field.NAME) >= Match.SYNONYM],
        columns=columns,
    )
    for header in spare:
        if match_header(header, Field.STATUS) >= Match.SYNONYM and (
            cancelled := [text for text in table.value_counts(header) if fold(text) in _CANCELLED]
        ):
            mapping.leave_out[header] = cancelled
    if Field.FEE in doubts and {"course", "درس"} & set(words(columns[Field.FEE])):
        mapping.defaults[Field.FEE_BASIS] = FeeBasis.COURSE
    if Field.WAGE in doubts:
        wage_words = set(words(columns[Field.WAGE]))
        if {"term", "semester", "ترم"} & wage_words:
            mapping.wage_basis = WageBasis.UNIT_TERM
        elif {"session", "جلسه"} & wage_words and not {"unit", "credit", "واحد"} & wage_words:
            mapping.wage_basis = WageBasis.SESSION
    return Suggestion(mapping, doubts)


def header_signature(headers: Sequence[str]) -> list[str]:
    """Equal for files with the same headers, in any order and case."""
    return sorted(map(_header_key, headers))


def _header_key(header: str) -> str:
    return fold(header) or header


def fit_mapping(mapping: ColumnMapping, table: Table) -> ColumnMapping:
    """A saved mapping with its headers spelled as this file spells them."""
    by_key = {_header_key(header): header for header in table.headers}

    def spelled(header: str) -> str:
        return header if header in table.headers else by_key.get(_header_key(header), header)

    return replace(
        mapping,
        name_columns=[spelled(header) for header in mapping.name_columns],
        columns={field: spelled(header) for field, header in mapping.columns.items()},
        leave_out={spelled(header): texts for header, texts in mapping.leave_out.items()},
    )


def describe_matches(columns: dict[Field, str]) -> list[str]:
    """A notice of the columns that were recognised by other names than ours."""
    pairs = [
        f"“{header}” → {field.label}" for field, header in columns.items() if match_header(header, field) != Match.OWN
    ]
    return [_("Columns were matched: %(pairs)s.") % {"pairs": "; ".join(pairs)}] if pairs else []
