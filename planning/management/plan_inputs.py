"""From the files and flags of `manage.py plan` to the inputs of a run."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import partial
from typing import Any, TypeVar

from django.utils.translation import gettext as _

from planning.domain.classes.sections import Section
from planning.domain.classes.teachers import Teacher, TeacherList
from planning.domain.errors import PlanningError
from planning.domain.fields import Field
from planning.domain.inputs import FULL_TERM_SESSIONS, Counting, Inputs, Rules, Weighting
from planning.domain.money import ZERO
from planning.domain.scenarios import ALL, Changes, check_change
from planning.domain.scheme import Scheme
from planning.domain.values import check_amount, check_sessions, check_share
from planning.importing.bounds import read_bounds
from planning.importing.courses import MissingColumnsError, RowEdits, read_courses
from planning.importing.files import read_table
from planning.importing.mapping import ColumnMapping, Joining
from planning.importing.matching import describe_matches
from planning.importing.numbers import parse_typed
from planning.importing.outcome import CourseReading
from planning.importing.story import cost_of_skipping, describe_individual_study, describe_suggested, story_line
from planning.importing.teachers import read_teachers
from planning.management.base import naming, quoted, read_bytes, read_json, reading_options, side_file_options
from planning.management.mapping_flags import mapping_from_flags, refuse_guesses, unused_leave_outs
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
    sections: list[Section]  # As in the file, before --fee-change and --wage-change.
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
    reading, teachers = _read_courses(options, inputs, notify)
    inputs = replace(inputs, courses=reading.courses, currency=reading.currency)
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
    if fee or wage:
        inputs = Changes(fee_percent={ALL: fee or ZERO}, wage_percent={ALL: wage or ZERO}).apply(inputs)
    return Listing(inputs, list(reading.sections.values()), teachers)


def _read_courses(options: dict[str, Any], inputs: Inputs, notify: Notify) -> tuple[CourseReading, TeacherList]:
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
        notify([] if saved else describe_matches(mapping.columns))
        notify([*reading.notices, *unused_leave_outs(table, mapping), *_story(reading, mapping), *reading.warnings])
        if reading.problems:
            raise ProblemsError(reading.problems)
    return reading, TeacherList(mapping.teachers)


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
) -> CourseReading:
    read = partial(read_courses, table, mapping, inputs.scheme, full_term_sessions=inputs.full_term_sessions)
    try:
        reading = read()
    except MissingColumnsError as error:
        advice = _(
            "Name a column with --column FIELD=HEADER, give one value for all with --value FIELD=VALUE, "
            "or pass a mapping from the upload page with --mapping."
        )
        raise PlanningError(f"{error}\n{advice}") from None
    if options.get("leave_out_individual") and (study := reading.individual_study):
        mapping.leave_out.setdefault(study.column, []).extend(study.values)
        reading = read()
    skipped: set[int] = set()
    while options.get("skip_problems") and reading.problems:
        notify([str(ProblemsError(reading.problems)), " ".join(cost_of_skipping(reading))])
        skipped.update(reading.problem_rows)
        reading = read(edits=RowEdits(left_out=skipped))
    return reading


def _story(reading: CourseReading, mapping: ColumnMapping) -> Iterator[str]:
    if reading.further_rows or reading.joined_rows:
        yield story_line(reading)
    yield from reading.describe_left_out()
    if reading.suggested and mapping.join is Joining.DECLARED:
        yield f"{describe_suggested(reading)} {_('Add --join meetings to join them.')}"
    if study := reading.individual_study:
        flags = " ".join(f"--leave-out {quoted(f'{study.column}={text}')}" for text in study.values[:12])
        advice = _("To leave it out, add --leave-out-individual, or choose among: %(flags)s") % {"flags": flags}
        yield f"{describe_individual_study(study)} {advice}"
