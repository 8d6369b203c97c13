"""From the files and flags of `manage.py plan` to the inputs of a run."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any, TypeVar

from django.utils.translation import gettext as _

from planning.domain.errors import PlanningError
from planning.domain.fields import Field
from planning.domain.inputs import FULL_TERM_SESSIONS, Counting, Inputs, Rules, Weighting
from planning.domain.money import ZERO
from planning.domain.scenarios import ALL, Changes, check_change
from planning.domain.scheme import Scheme
from planning.domain.values import check_amount, check_sessions, check_share
from planning.importing.bounds import read_bounds
from planning.importing.courses import MissingColumnsError, read_courses
from planning.importing.files import read_table
from planning.importing.headers import COURSE_FIELDS
from planning.importing.mapping import ColumnMapping
from planning.importing.matching import describe_matches, fit_mapping, suggest_mapping
from planning.importing.numbers import parse_typed
from planning.importing.outcome import CourseReading
from planning.management.base import naming, quoted, read_bytes, read_json, reading_options
from planning.tables.problems import ProblemsError
from planning.tables.table import ReadOptions, Table

Value = TypeVar("Value")
Notify = Callable[[Sequence[str]], None]


def number_flag(options: dict[str, Any], name: str, check: Callable[[Decimal], Value]) -> Value | None:
    if options[name] is None:
        return None
    text = str(options[name])
    with naming(f"--{name.replace('_', '-')} {text}"):
        if name.endswith("_change"):
            text = text.removesuffix("%")
        return check(parse_typed(text, Field.OVERHEAD if name == "overhead" else Field.FEE))


def _check_full_term(value: Decimal) -> int:
    if not check_sessions(value):
        raise PlanningError(_("A full term has at least one session."))
    return int(value)


def load_inputs(options: dict[str, Any], notify: Notify) -> Inputs:
    for name in ("bounds", "scheme", "mapping"):
        if options[name] == "":
            raise PlanningError(_("%(flag)s was given an empty file name.") % {"flag": f"--{name}"})
    scheme = Scheme()
    if options["scheme"]:
        with naming(options["scheme"]):
            scheme = Scheme.from_json(read_json(options["scheme"]))
    inputs = Inputs(
        courses=(),
        scheme=scheme,
        rules=Rules(
            size=not (options["no_rules"] or options["no_size_rule"]),
            degree=not (options["no_rules"] or options["no_degree_rule"]),
            degree_gap=number_flag(options, "degree_gap", check_sessions),
        ),
        weighting=Weighting(Counting(options["weights"])),
        full_term_sessions=number_flag(options, "full_term", _check_full_term) or FULL_TERM_SESSIONS,
        default_overhead=number_flag(options, "overhead", check_share) or ZERO,
        fixed_cost=number_flag(options, "fixed_cost", check_amount) or ZERO,
    )
    fee, wage = (number_flag(options, name, check_change) for name in ("fee_change", "wage_change"))
    reading = _read_courses(options, inputs, notify)
    inputs = replace(inputs, courses=reading.courses, currency=reading.currency)
    if options["overhead"] is not None and all(course.overhead is not None for course in inputs.courses):
        notify([_("--overhead changes nothing, because every course has an overhead share of its own.")])
    if options["bounds"]:
        with naming(options["bounds"], sheet_flag="--bounds-sheet"):
            how = replace(reading_options(options, ReadOptions()), sheet=options["bounds_sheet"] or "", header_row="")
            table = read_table(read_bytes(options["bounds"]), how)
            bounds, notices = read_bounds(table, scheme, {course.group for course in inputs.courses}, how)
        notify(notices)
        inputs = replace(inputs, bounds=bounds)
    if fee or wage:
        inputs = Changes(fee_percent={ALL: fee or ZERO}, wage_percent={ALL: wage or ZERO}).apply(inputs)
    return inputs


def _read_courses(options: dict[str, Any], inputs: Inputs, notify: Notify) -> CourseReading:
    saved = None
    if options["mapping"]:
        with naming(options["mapping"]):
            saved = ColumnMapping.from_json(read_json(options["mapping"]))
    how = reading_options(options, saved.options if saved else ReadOptions())
    with naming(options["courses"]):
        table = read_table(read_bytes(options["courses"]), how)
        mapping = _mapping(table, how, saved, options["column"])
        try:
            reading = read_courses(table, mapping, inputs.scheme, full_term_sessions=inputs.full_term_sessions)
        except MissingColumnsError as error:
            advice = _(
                "Name a column with --column FIELD=HEADER, or pass a mapping from the upload page with --mapping."
            )
            raise PlanningError(f"{error}\n{advice}") from None
        notify([] if saved else describe_matches(mapping.columns))
        notify([*reading.notices, *reading.describe_left_out(), *reading.warnings])
        if reading.problems:
            raise ProblemsError(reading.problems)
    return reading


def _mapping(table: Table, how: ReadOptions, saved: ColumnMapping | None, named: list[str]) -> ColumnMapping:
    suggestion = suggest_mapping(table, how)
    mapping, doubts = (replace(saved, options=how), {}) if saved else (suggestion.mapping, suggestion.doubts)
    for pair in named:
        name, equals, header = pair.partition("=")
        name = name.strip().lower()
        if not equals or name not in COURSE_FIELDS:
            fields = ", ".join(COURSE_FIELDS)
            raise PlanningError(
                _("--column takes FIELD=HEADER, where FIELD is one of: %(fields)s.") % {"fields": fields}
            )
        field = Field(name)
        doubts.pop(field, None)
        mapping.columns.pop(field, None)
        if field is Field.NAME:
            mapping.name_columns = [header] if header else []
        elif header:
            mapping.columns[field] = header
    if doubts and not mapping.missing():
        lines = [_("These columns are not certain. Settle each with one of the flags below it.")]
        for field, headers in doubts.items():
            lines += [f"{field.label}:", *(f"  --column {quoted(f'{field}={header}')}" for header in [*headers, ""])]
        raise PlanningError("\n".join(lines))
    return fit_mapping(mapping, table)
