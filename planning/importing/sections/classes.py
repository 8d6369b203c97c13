"""From the sections of a file to its classes: what is planned, what is only stored, and what has a problem."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from planning.domain.classes.filling import fill_in
from planning.domain.classes.forming import Standing, band_of_class, form_classes, lacking, minimum_of, standing_of
from planning.domain.classes.joining import taught_together
from planning.domain.classes.sections import PlannedRow
from planning.domain.common.errors import PlanningError
from planning.domain.common.fields import Field
from planning.domain.common.translation import gettext as _
from planning.domain.model.rates import rate_key, rate_label
from planning.domain.model.scheme import Group, Scheme
from planning.domain.model.teachers import TeacherList, is_named
from planning.importing.sections.cell_values import NUMBER_CHECKS
from planning.importing.sections.drafts import SectionDraft
from planning.importing.vocabulary.headers import Match, match_header
from planning.importing.vocabulary.mapping import ColumnMapping
from planning.importing.vocabulary.reading import LeftOut, LeftOutReason, ListingReading, Rounding
from planning.tables.cells import Marked
from planning.tables.currencies import currencies_of, currency_of, may_be_same
from planning.tables.field_numbers import MONEY_FIELDS
from planning.tables.measures import measure_of
from planning.tables.numbers import read_written
from planning.tables.problems import CellProblem, list_rows


def settle_classes(drafts: list[SectionDraft], mapping: ColumnMapping, scheme: Scheme, reading: ListingReading) -> None:
    """Empties `drafts`, to make room for the classes."""
    blocked = _check_classes(drafts, mapping, scheme, reading)
    reading.sections = {draft.rows[0]: draft.section for draft in drafts if draft.rows[0] not in blocked}
    roundings = {draft.rows[0]: draft.roundings for draft in drafts if draft.roundings}
    drafts.clear()
    _record(roundings, scheme, reading)


def _check_classes(
    drafts: list[SectionDraft], mapping: ColumnMapping, scheme: Scheme, reading: ListingReading
) -> set[int]:
    """Returns the rows of the classes that have problems."""
    teachers = TeacherList(mapping.teachers)
    sections = fill_in([draft.section for draft in drafts], scheme, mapping.rates, teachers)
    for draft, section in zip(drafts, sections, strict=True):
        draft.section = section
    classes = [[drafts[position] for position in positions] for positions in taught_together(sections)]
    bands = [band_of_class([draft.section for draft in members], scheme) for members in classes]
    small = [draft for members, band in zip(classes, bands, strict=True) if band for draft in members]
    _check_currencies([draft for draft in small if draft.section.earns], mapping, reading)
    _excuse_unreadable_capacities(drafts, mapping, reading)
    blocked: set[int] = set()
    for members, band in zip(classes, bands, strict=True):
        if not band and not any(draft.faults for draft in members):
            continue
        problems = [problem for draft in members for problem in _problems(draft, band, mapping, scheme, teachers)]
        if problems:
            _block(members, problems, scheme, reading)
            blocked.update(problem.row for problem in reading.problems[-len(problems) - len(members) :])
    reading.warnings += _unlisted_teachers(small, teachers)
    return blocked


def _block(members: list[SectionDraft], problems: list[CellProblem], scheme: Scheme, reading: ListingReading) -> None:
    """Give every section of the class a problem: without one of them it would be planned at the wrong size."""
    rows = {problem.row for problem in problems}
    faultless = [draft for draft in members if draft.rows[0] not in rows]
    reading.problems += problems
    for number in rows:
        reading.left_out.pop(number, None)
        reading.further_rows.pop(number, None)
    if standing_of([draft.section for draft in faultless], scheme) is not Standing.FULL_SIZE:
        message = _("This is taught together with row %(row)s, which has a problem.") % {"row": problems[0].row}
        reading.problems += (CellProblem(draft.rows[0], "", "", message) for draft in faultless)
    sections = [draft.section for draft in members]
    if (size := sum(section.students for section in sections)) < scheme.full_size(minimum_of(sections, scheme)):
        reading.blocked.append(size)


def _record(roundings: Mapping[int, Sequence[Rounding]], scheme: Scheme, reading: ListingReading) -> None:
    numbers = list(reading.sections)
    reasons: dict[Standing, LeftOut] = {
        standing: LeftOut(LeftOutReason(standing)) for standing in Standing if standing is not Standing.PLANNED
    }
    # With minimum sizes by level, no one number holds for all.
    full_size = "" if scheme.minimum_sizes else str(scheme.full_size())
    reasons[Standing.FULL_SIZE] = LeftOut(LeftOutReason.FULL_SIZE, value=full_size)
    joined = LeftOut(LeftOutReason.JOINED)
    for taught in form_classes(list(reading.sections.values()), scheme):
        lead = numbers[taught.lead]
        if taught.course:
            reading.planned[lead] = PlannedRow(taught.course, taught.lead_section.from_rates)
            reading.roundings += (one for position in taught.positions for one in roundings.get(numbers[position], ()))
        else:
            reading.left_out[lead] = reasons[taught.standing]
        for position in taught.positions:
            if position != taught.lead:
                reading.left_out[numbers[position]], reading.joined_rows[numbers[position]] = joined, lead


def _problems(
    draft: SectionDraft, band: int | None, mapping: ColumnMapping, scheme: Scheme, teachers: TeacherList
) -> list[CellProblem]:
    section, faults = draft.section, draft.faults
    unsized = Field.STUDENTS in faults and section.units
    if not unsized and not (band and (section.earns or (section.students and Field.UNITS in faults))):
        always = (
            Field.STUDENTS,
            Field.CAPACITY,
            Field.LEVEL,
            Field.CONTRACT,
            *[Field.UNITS] * bool(draft.disagreements),
        )
        return [*(faults[field] for field in always if field in faults), *draft.disagreements]
    for name in section.from_teachers:
        if getattr(section, name) is not None and not draft.text(Field(name)):
            faults.pop(Field(name), None)
    if band:
        _check_bands(draft, band, scheme)
        for field in () if faults else lacking(section):
            if reason := _why_lacking(draft, field, band, mapping, scheme, teachers):
                draft.report(field, reason)
        if not faults and "sessions" in section.from_rates:
            _check_rated_sessions(draft, band, mapping)
    return [*faults.values(), *draft.disagreements]


def _check_bands(draft: SectionDraft, band: int, scheme: Scheme) -> None:
    for field, stated in zip((Field.BAND, Field.ID), draft.stated_bands, strict=True):
        if stated and stated not in (band, scheme.band_of(draft.section.students)):
            message = _(
                "This says %(stated)s, but the number of students puts the class in band %(band)d (%(actual)s)."
            )
            words = {"stated": scheme.band_labels[stated - 1], "band": band, "actual": scheme.band_labels[band - 1]}
            draft.report(field, message % words)


def _check_rated_sessions(draft: SectionDraft, band: int, mapping: ColumnMapping) -> None:
    group = Group(band, draft.section.degree or 0, draft.section.category or 0)
    try:
        NUMBER_CHECKS[Field.SESSIONS](mapping.rates[rate_key("sessions", group)])
    except PlanningError as error:
        draft.report(Field.SESSIONS, str(error))


def _why_lacking(
    draft: SectionDraft, field: Field, band: int, mapping: ColumnMapping, scheme: Scheme, teachers: TeacherList
) -> str:
    """The message for a missing value, or "" if another missing value causes it."""
    section = draft.section
    if field in section.from_rates:
        if not (section.degree and section.category):
            return ""
        label = rate_label(field, Group(band, section.degree, section.category), scheme)
        return _("The rate table has no “%(rate)s”.") % {"rate": label}
    if field not in mapping.from_teachers or field not in section.from_teachers:
        return _("This is empty, and so is the row's group ID.")
    if not is_named(section.teacher):
        return _("The row names no teacher, so the teachers' list cannot give this. Give a value for the rest.")
    message = {
        0: _("“%(name)s” is not in the teachers' list."),
        1: _("The teachers' list does not give this for “%(name)s”."),
    }.get(len(teachers.fitting(section.teacher)), _("“%(name)s” fits several names in the teachers' list."))
    return message % {"name": section.teacher}


def _unlisted_teachers(drafts: Sequence[SectionDraft], teachers: TeacherList) -> Iterator[str]:
    sections = [draft.section for draft in drafts if draft.section.from_teachers and draft.section.earns]
    names = dict.fromkeys(section.teacher for section in sections if teachers and is_named(section.teacher))
    for several, message in (
        (False, _("Not in the teachers' list (%(count)d): %(names)s.")),
        (True, _("These fit several names in the teachers' list, so none was taken (%(count)d): %(names)s.")),
    ):
        found = [name for name in names if not teachers.find(name) and bool(teachers.fitting(name)) == several]
        if found:
            yield message % {"count": len(found), "names": "; ".join([*found[:20], *["…"] * (len(found) > 20)])}


def _excuse_unreadable_capacities(drafts: list[SectionDraft], mapping: ColumnMapping, reading: ListingReading) -> None:
    """Turn capacities such as “unlimited” from problems into a warning, since only merging needs them."""
    header = mapping.columns.get(Field.CAPACITY, "")
    if header and (match_header(header, Field.CAPACITY) is not Match.OWN or not mapping.code_columns):
        rows = [draft.rows[0] for draft in drafts if draft.faults.pop(Field.CAPACITY, None)]
        message = _("Column “%(column)s” is not a number of seats in %(rows)s, so the capacity is unknown there.")
        reading.warnings += [message % {"column": header, "rows": list_rows(rows)}] if rows else []


def _check_currencies(drafts: list[SectionDraft], mapping: ColumnMapping, reading: ListingReading) -> None:
    """Amounts in two currencies cannot be added up."""
    headers = {field: mapping.columns[field] for field in MONEY_FIELDS if field in mapping.columns}
    marked = [
        (draft, field, written.sign)
        for field, header in headers.items()
        for draft in drafts
        if isinstance(cell := draft.cell(header), str | Marked) and (written := read_written(cell)) and written.sign
    ]
    stated = [sign for header in headers.values() if (sign := measure_of(header).sign)]
    if len(stated) > 1 and not may_be_same(*stated):
        message = _("Columns “%(first)s” and “%(second)s” are in different currencies. Give both in the same one.")
        raise PlanningError(message % dict(zip(("first", "second"), headers.values(), strict=True)))
    signs = [*stated, *(sign for sign, _count in Counter(sign for *_place, sign in marked).most_common())]
    if not signs:
        return
    # “$” under “Fee (CAD)” is Canadian: the most specific sign that fits the first one names the currency.
    usual = min((sign for sign in signs if may_be_same(sign, signs[0])), key=lambda sign: len(currencies_of(sign)))
    reading.currency = currency_of(usual)
    others = {sign for sign in signs if not may_be_same(sign, usual)}
    message = _("This is in %(currency)s, but the other amounts are in %(usual)s.")
    for draft, field, sign in marked:
        if sign in others:
            draft.report(field, message % {"currency": currency_of(sign), "usual": reading.currency})
