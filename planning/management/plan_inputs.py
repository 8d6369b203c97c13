"""From the files and flags of `manage.py plan` to the inputs of a run."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import partial
from typing import Any, TypeVar

from planning.domain.classes.forming import planned_courses
from planning.domain.classes.sections import Section
from planning.domain.common.checks import check_amount, check_sessions, check_share
from planning.domain.common.errors import PlanningError
from planning.domain.common.fields import Field
from planning.domain.common.money import ZERO
from planning.domain.common.translation import gettext as _
from planning.domain.model.inputs import FULL_TERM_SESSIONS, Counting, Inputs, Rules, Weighting
from planning.domain.model.minimum_sizes import MinimumSize
from planning.domain.model.rates import Rates, minimum_sessions
from planning.domain.model.scheme import Scheme
from planning.domain.model.teachers import Teacher, TeacherList
from planning.domain.pipeline import SemesterData
from planning.domain.what_ifs.scenarios import ALL, ScenarioChanges, check_change
from planning.importing.columns.matching import describe_matches
from planning.importing.files import read_table
from planning.importing.listing import MissingColumnsError, RowEdits, read_listing
from planning.importing.lists.bounds import read_bounds
from planning.importing.lists.teachers import read_teachers
from planning.importing.review.row_summary import (
    cost_of_skipping,
    describe_individual_study,
    describe_suggested,
    summary_line,
)
from planning.importing.sections.conventions import NoCapacityError
from planning.importing.vocabulary.mapping import ColumnMapping, Joining
from planning.importing.vocabulary.reading import ListingReading
from planning.management.base import naming, quoted, read_bytes, read_json, reading_options, side_file_options
from planning.management.mapping_flags import (
    describe_findings,
    mapping_from_flags,
    refuse_guesses,
    refuse_idle_flags,
    unused_leave_outs,
)
from planning.tables.field_numbers import parse_typed
from planning.tables.problems import ProblemsError
from planning.tables.table import ReadOptions, Table

Value = TypeVar("Value")
Notify = Callable[[Sequence[str]], None]


def number_flag(options: dict[str, Any], name: str, check: Callable[[Decimal], Value]) -> Value | None:
    if options[name] is None:
        return None
    text = str(options[name])
    with naming(f"--{name.replace('_', '-')} {text}"):
        if name.endswith(("_change", "_loss")):
            text = text.removesuffix("%")
        return check(parse_typed(text, Field.OVERHEAD if name == "overhead" else Field.FEE))


def _check_full_term(value: Decimal) -> int:
    if not check_sessions(value):
        raise PlanningError(_("A full term has at least one session."))
    return int(value)


@dataclass(frozen=True)
class Listing:
    """A semester as the flags describe it: the inputs of a run, and what else the files say."""

    inputs: Inputs
    sections: list[Section]  # After --fee-change and --wage-change.
    teachers: TeacherList


def load_inputs(options: dict[str, Any], notify: Notify) -> Inputs:
    return load_listing(options, notify).inputs


def load_listing(options: dict[str, Any], notify: Notify) -> Listing:
    for name in ("bounds", "scheme", "mapping", "teachers"):
        if options.get(name) == "":
            raise PlanningError(_("%(flag)s was given an empty file name.") % {"flag": f"--{name}"})
    scheme = Scheme()
    if options["scheme"]:
        with naming(options["scheme"]):
            scheme = Scheme.from_json(read_json(options["scheme"]))
    scheme = _with_minimum_sizes(scheme, options.get("minimum") or ())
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
    reading, teachers, rates = _read_courses(options, inputs, notify)
    inputs = replace(
        inputs, courses=reading.courses, currency=reading.currency, minimums=minimum_sessions(rates, scheme)
    )
    inputs = replace(inputs, teachers=teachers.of(course.teacher for course in inputs.courses))
    if options["overhead"] is not None and all(course.overhead is not None for course in inputs.courses):
        notify([_("--overhead changes nothing, because every course has an overhead share of its own.")])
    if options["bounds"]:
        with naming(options["bounds"], sheet_flag="--bounds-sheet"):
            how = side_file_options(options, options["bounds_sheet"])
            table = read_table(read_bytes(options["bounds"]), how)
            bounds, notices = read_bounds(table, scheme, {course.group for course in inputs.courses}, how)
        notify(notices)
        inputs = replace(inputs, bounds=bounds)
    sections = list(reading.sections.values())
    notify(_unused_minimum_sizes(scheme, sections))
    if fee or wage:
        scenario = ScenarioChanges(fee_percent={ALL: fee or ZERO}, wage_percent={ALL: wage or ZERO})
        sections = list(SemesterData(sections, inputs).changed_by(scenario).sections)
        inputs = replace(inputs, courses=planned_courses(sections, scheme))
    return Listing(inputs, sections, teachers)


def _with_minimum_sizes(scheme: Scheme, flags: Sequence[str]) -> Scheme:
    """Flags replace the minimum sizes of a --scheme file."""
    rules: list[MinimumSize] = []
    for text in flags:
        with naming(f"--minimum {text}"):
            rules.append(MinimumSize.parse(text))
            scheme = replace(scheme, minimum_sizes=tuple(rules))
    return scheme


def _unused_minimum_sizes(scheme: Scheme, sections: Sequence[Section]) -> list[str]:
    used = {scheme.rule_for(one.level, one.code) for one in sections} if scheme.minimum_sizes else set()
    message = _("No class has the level “%(level)s”, or an earlier minimum already fits all that do.")
    return [message % {"level": rule.level} for rule in scheme.minimum_sizes if rule not in used]


def _read_courses(options: dict[str, Any], inputs: Inputs, notify: Notify) -> tuple[ListingReading, TeacherList, Rates]:
    saved = None
    if options["mapping"]:
        with naming(options["mapping"]):
            saved = ColumnMapping.from_json(read_json(options["mapping"]))
    how = reading_options(options, saved.options if saved else ReadOptions())
    teachers = _read_teachers(options, inputs.scheme, notify)
    with naming(options["courses"]):
        table = read_table(read_bytes(options["courses"]), how)
        mapping, doubts = mapping_from_flags(table, how, saved, options, inputs.scheme)
        mapping.teachers = teachers or mapping.teachers
        if teachers and Field.TEACHER not in mapping.columns:
            raise PlanningError(_("--teachers needs a column of teachers. Name it with --column teacher=HEADER."))
        if not saved or doubts:
            refuse_guesses(table, mapping, doubts, inputs.scheme)
        reading = _read_listing(table, mapping, inputs, options, notify)
        refuse_idle_flags(table, reading, options)
        notify([] if saved else describe_matches(reading.mapping.columns))
        notify([*describe_findings(reading), *filter(None, [reading.nothing_to_join])])
        notify(
            [
                *reading.notices,
                *unused_leave_outs(table, mapping),
                *_review_notices(reading, mapping),
                *reading.warnings,
            ]
        )
        if reading.problems:
            raise ProblemsError(reading.problems)
    return reading, TeacherList(mapping.teachers), mapping.rates


def _read_teachers(options: dict[str, Any], scheme: Scheme, notify: Notify) -> tuple[Teacher, ...]:
    if not options.get("teachers"):
        return ()
    with naming(options["teachers"], sheet_flag="--teachers-sheet"):
        how = side_file_options(options, options.get("teachers_sheet"))
        teachers, notices = read_teachers(read_table(read_bytes(options["teachers"]), how), scheme, how)
    notify(notices)
    return tuple(teachers)


def _read_listing(
    table: Table, mapping: ColumnMapping, inputs: Inputs, options: dict[str, Any], notify: Notify
) -> ListingReading:
    read = partial(read_listing, table, mapping, inputs.scheme, full_term_sessions=inputs.full_term_sessions)
    try:
        reading = read()
    except MissingColumnsError as error:
        advice = _(
            "Name a column with --column FIELD=HEADER, give one value for all with --value FIELD=VALUE, "
            "or pass a mapping from the upload page with --mapping."
        )
        raise PlanningError(f"{error}\n{advice}") from None
    except NoCapacityError as error:
        raise PlanningError(
            f"{error}\n{_('Name it with --column capacity=HEADER, or leave out --seats free.')}"
        ) from None
    if options.get("leave_out_individual") and (study := reading.individual_study):
        mapping.leave_out.setdefault(study.column, []).extend(study.values)
        reading = read()
    skipped: set[int] = set()
    while options.get("skip_problems") and reading.problems:
        notify([str(ProblemsError(reading.problems)), " ".join(cost_of_skipping(reading))])
        skipped.update(reading.problem_rows)
        reading = read(edits=RowEdits(left_out=skipped))
    return reading


def _review_notices(reading: ListingReading, mapping: ColumnMapping) -> Iterator[str]:
    if reading.further_rows or reading.joined_rows:
        yield summary_line(reading)
    yield from reading.describe_left_out()
    if reading.suggested and mapping.join is Joining.DECLARED:
        yield f"{describe_suggested(reading)} {_('Add --join meetings to join them.')}"
    if study := reading.individual_study:
        flags = " ".join(f"--leave-out {quoted(f'{study.column}={text}')}" for text in study.values[:12])
        advice = _("To leave it out, add --leave-out-individual, or choose among: %(flags)s") % {"flags": flags}
        yield f"{describe_individual_study(study)} {advice}"
