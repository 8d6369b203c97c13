"""Laying corrections over the sections that a file lists."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from planning.domain.classes.correctable import (
    CORRECTABLE,
    FOLLOWS,
    NEW_TEACHER,
    OF_A_TEACHER,
    UNREADABLE,
    Value,
    follows_teacher,
    same_value,
    section_from_json,
    section_to_json,
    value_of,
    with_value,
)
from planning.domain.classes.corrections import REMOVALS, WHOLE_SECTIONS, Correction, CorrectionKind
from planning.domain.classes.identity import SectionFinder
from planning.domain.classes.sections import Section
from planning.domain.common.cached import cached_property
from planning.domain.common.fields import Field
from planning.domain.model.teachers import TeacherList
from planning.importing.corrections.outcome import REGISTRARS, CorrectionOutcome
from planning.importing.corrections.rows import RowEdit, as_row_edits
from planning.importing.listing import ReadAgain
from planning.importing.sections.drafts import SectionDraft
from planning.importing.vocabulary.headers import MEETING_FIELDS
from planning.importing.vocabulary.mapping import ColumnMapping
from planning.importing.vocabulary.reading import LeftOut, LeftOutReason, ListingReading
from planning.tables.table import Table

AMOUNTS_FOR_ALL = (Field.FEE, Field.WAGE, Field.SESSIONS, Field.OVERHEAD)
_FIELDS = {field.value: field for field in Field}
_BLANK = Section("", 0, None)
_REMOVAL = ""  # Its key among a section's corrections, which are otherwise filed under their field.


class NotOfASectionError(Exception):
    """These edits change no value of a section as listed, so they must be made before the rows are read."""

    def __init__(self, edits: list[RowEdit]) -> None:
        self.edits = edits


def given_values(mapping: ColumnMapping) -> set[str]:
    """The names of CORRECTABLE that the file has a column for."""
    given = {field.value for field in mapping.columns}
    joined = {"name": mapping.name_columns, "section": mapping.section_columns, "code": mapping.code_columns}
    given |= {name for name, headers in joined.items() if headers}
    given |= {"degree", "category"} if Field.ID in mapping.columns else set()
    given |= {"capacity"} if mapping.options.seats else set()
    return given | ({"meetings"} if given.intersection(MEETING_FIELDS) else set())


def listed_value(draft: SectionDraft, name: str) -> Value:
    value = value_of(draft.section, name)
    if name in _FIELDS and (fault := draft.faults.get(_FIELDS[name])):
        others = (problem.value for problem in draft.disagreements if problem.column == fault.column)
        value[UNREADABLE] = " / ".join([fault.value, *others])
    return value


class Overlay:
    """The `correct` of one call of `SettledListing.read`. It fills `outcome`."""

    def __init__(
        self,
        table: Table,
        mapping: ColumnMapping,
        stored: Sequence[Correction],
        edits: Sequence[RowEdit],
        outcome: CorrectionOutcome,
    ) -> None:
        self.table, self.mapping, self.stored, self.edits, self.outcome = table, mapping, stored, edits, outcome
        self.given = given_values(mapping)
        self.placed: dict[int, dict[str, Correction]] = defaultdict(dict)  # By position among the drafts.
        self.mended: dict[int, SectionDraft] = {}

    def __call__(self, drafts: list[SectionDraft], read_again: ReadAgain, reading: ListingReading) -> None:
        self._mark_values_for_all(drafts)
        if not (self.stored or self.edits):
            return
        self.drafts, self.finder = drafts, SectionFinder([draft.section for draft in drafts])
        self._place_stored()
        self._place_edits(read_again)
        self._drop_ties_now_listed()
        for position, own in self.placed.items():
            self._apply(position, own)
        self._remove({position for position, own in self.placed.items() if _REMOVAL in own}, reading)

    def _mark_values_for_all(self, drafts: Sequence[SectionDraft]) -> None:
        mapping = self.mapping
        beside_column = sorted(field for field in AMOUNTS_FOR_ALL if field in mapping.defaults.keys() & mapping.columns)
        for draft in drafts if beside_column else ():
            if empty := [field.value for field in beside_column if not draft.text(field)]:
                draft.section = replace(draft.section, for_all=" ".join(empty))

    def _place_stored(self) -> None:
        others = [one for one in self.stored if one.kind not in WHOLE_SECTIONS]
        located = list(self.outcome.locate(others, self.finder, [draft.rows[0] for draft in self.drafts]))
        for one, position in located:
            if one.kind in REMOVALS:
                self.placed[position][_REMOVAL] = one
        for one in self.stored:
            if one.kind in WHOLE_SECTIONS:
                located += self._claims(one)
        own_teacher = {position for one, position in located if one.field == "teacher"}
        for one, position in located:
            if one.kind is CorrectionKind.VALUE and (settled := self._settle(one, position, position in own_teacher)):
                self.placed[position][one.field] = settled

    def _is_removed(self, position: int) -> bool:
        return _REMOVAL in self.placed.get(position, ())

    def _settle(self, one: Correction, position: int, keeps_teacher: bool) -> Correction | None:
        if self._is_removed(position):
            return one
        now = listed_value(self.drafts[position], one.field)
        teacher = self.drafts[position].section.teacher
        if not keeps_teacher and follows_teacher(one.field, now) and self._changed_hands(one, teacher):
            now[NEW_TEACHER] = teacher
        has_column = one.field in self.given or one.listed is None
        return self.outcome.settle(one, now, has_column=has_column, counts=one.field == "students")

    @cached_property
    def _teachers(self) -> TeacherList:
        return TeacherList(self.mapping.teachers)

    def _changed_hands(self, one: Correction, teacher: str) -> bool:
        """Whether the list gives this teacher another value than the one for whom it was corrected."""
        if one.field not in OF_A_TEACHER or not one.identity:
            return False
        entries = map(self._teachers.find, (one.identity.teacher, teacher))
        was, now = (getattr(entry, one.field, None) for entry in entries)
        return NEW_TEACHER in (one.latest or {}) or now not in (None, "", was)

    def _claims(self, whole: Correction) -> Iterator[tuple[Correction, int]]:
        """Once the listing has a section that was typed, each typed value that differs is a correction of its own."""
        assert whole.identity
        position = self.finder.find(whole.identity).position
        if self.outcome.answers.get(str(whole.key)) == REGISTRARS:
            return
        if position is None or self._is_removed(position):
            self.outcome.added += [whole] if whole.kind is CorrectionKind.ADDED else []
            return
        self.outcome.not_needed += whole.kind is CorrectionKind.ADDED
        section, is_added = section_from_json(whole.value or {}), whole.kind is CorrectionKind.ADDED
        for name in CORRECTABLE:
            value, now, blank = (
                value_of(section, name),
                listed_value(self.drafts[position], name),
                value_of(_BLANK, name),
            )
            if name in ("students", "meetings") or FOLLOWS in value or same_value(value, now):
                continue
            typed = replace(whole, kind=CorrectionKind.VALUE, field=name, value=value)
            if is_added and value != blank:
                # There is nothing to ask where the listing says nothing.
                says_nothing = name not in self.given or FOLLOWS in now or now == blank
                yield replace(typed, listed=now if says_nothing else None), position
            elif not is_added and name in _FIELDS and name != "keep" and (value != blank or name == "overhead"):
                yield typed, position

    def _place_edits(self, read_again: ReadAgain) -> None:
        positions = {row: at for at, draft in enumerate(self.drafts) for row in draft.rows} if self.edits else {}
        mends: dict[int, list[RowEdit]] = defaultdict(list)
        others = []
        for edit in self.edits:
            position = positions.get(edit.row)
            if position is None or edit.correction.latest or not (edit.header or self._is_first(edit.row, position)):
                others.append(edit)
            elif edit.header:
                mends[position].append(edit)
            else:
                self.placed[position].setdefault(_REMOVAL, replace(edit.correction, kind=CorrectionKind.LEFT_OUT))
        # The further rows of a section that is left out go with it.
        others = [edit for edit in others if edit.header or not self._is_removed(positions.get(edit.row, -1))]
        if mends:
            numbers = [self.drafts[position].rows for position in mends]
            rows = as_row_edits(edit for own in mends.values() for edit in own).applied_to(self.table).rows
            before, after = read_again(self.table.rows, numbers), read_again(rows, numbers)
            self._mark_values_for_all([*before, *after])
            for (position, own), old, new in zip(mends.items(), before, after, strict=True):
                others += [] if self._place_mends(position, own[-1].correction, old, new) else own
        if others:
            raise NotOfASectionError(others)

    def _is_first(self, row: int, position: int) -> bool:
        return self.drafts[position].rows[0] == row

    def _place_mends(self, position: int, mend: Correction, old: SectionDraft, new: SectionDraft) -> bool:
        """Whether the mended cells change any value."""
        changed = [name for name in CORRECTABLE if listed_value(old, name) != listed_value(new, name)]
        for name in changed:
            listed, value = listed_value(self.drafts[position], name), listed_value(new, name)
            self.placed[position][name] = replace(
                mend, kind=CorrectionKind.VALUE, field=name, listed=listed, value=value
            )
        self.mended[position] = new
        return bool(changed)

    def _drop_ties_now_listed(self) -> None:
        """A join or a split is no longer needed once the listing says the same."""
        tied = {at: own["joined"] for at, own in self.placed.items() if "joined" in own and _REMOVAL not in own}
        if not tied or Field.TOGETHER not in self.mapping.columns:
            return
        listed, by_hand = defaultdict(set), defaultdict(set)
        for position, draft in enumerate(self.drafts):
            listed[draft.section.together or position].add(position)
        for position, one in tied.items():
            by_hand[(one.value or {})["joined"] or position].add(position)
        # A partner that is gone, deleted or added by hand still needs the label.
        absent = [*self.outcome.asleep, *self.outcome.added]
        absent += (own["joined"] for at, own in self.placed.items() if "joined" in own and at not in tied)
        in_use = {(one.value or {}).get("joined") for one in absent}
        for label, members in by_hand.items():
            first = min(members)
            if label not in in_use and members == listed[self.drafts[first].section.together or first]:
                self.outcome.not_needed += len(members)
                for position in members:
                    del self.placed[position]["joined"]

    def _apply(self, position: int, own: dict[str, Correction]) -> None:
        draft, listed = self.drafts[position], self.finder.sections[position]
        if removal := own.get(_REMOVAL):
            faulty = {UNREADABLE: ""} if draft.faults.keys() & {Field.STUDENTS, Field.UNITS} else {}
            own[_REMOVAL] = replace(removal, listed=section_to_json(listed) | faulty)
            identity = self.finder.identity(position)
            self.outcome.by_row[draft.rows[0]] += (
                replace(one, identity=identity, title=listed.title, department=listed.department)
                for one in own.values()
            )
            return
        mended = self.mended.get(position)
        draft.cells = list(mended.cells if mended else draft.cells)
        for name, one in own.items():
            assert one.value
            draft.section = with_value(draft.section, name, one.value)
            if field := _FIELDS.get(name):
                _forget_cell(draft, field, mended if UNREADABLE in one.value else None, blank=not mended)
        self.outcome.by_row[draft.rows[0]] += (
            one if one.title else replace(one, title=listed.title) for one in own.values()
        )

    def _remove(self, positions: set[int], reading: ListingReading) -> None:
        drafts = self.drafts
        # A stated size band was that of the class as listed.
        resized = {at for at, own in self.placed.items() if own.keys() & {_REMOVAL, "students", "joined"}}
        labels = {drafts[at].section.together for at in resized} - {""}
        for at, draft in enumerate(drafts if resized else ()):
            if at in resized or draft.section.together in labels:
                draft.stated_bands = (None, None)
        if not positions:
            return
        gone = [drafts[at] for at in sorted(positions)]
        drafts[:] = [draft for at, draft in enumerate(drafts) if at not in positions]
        rows = {draft.rows[0] for draft in gone}
        reading.left_out |= dict.fromkeys(rows, LeftOut(LeftOutReason.BY_HAND))
        remaining = ([row for row in members if row not in rows] for members in reading.suggested)
        reading.suggested = [members for members in remaining if len(members) > 1]
        for draft in gone if self.mapping.options.counts == "whole" else ():
            _pass_on_count(draft.section, drafts)


def _forget_cell(draft: SectionDraft, field: Field, still_faulty: SectionDraft | None, *, blank: bool) -> None:
    """What was wrong with a cell no longer matters once its value is corrected."""
    header = draft.columns.get(field)
    draft.faults.pop(field, None)
    draft.disagreements = [problem for problem in draft.disagreements if problem.column != header]
    draft.roundings = tuple(rounding for rounding in draft.roundings if rounding.column != field.label)
    if still_faulty:
        draft.faults[field] = still_faulty.faults[field]
        draft.disagreements += (problem for problem in still_faulty.disagreements if problem.column == header)
    elif blank and header and field in (Field.FEE, Field.WAGE):
        draft.cells[draft.headers.index(header)] = ""  # Its currency sign would still be checked.


def _pass_on_count(removed: Section, drafts: Sequence[SectionDraft]) -> None:
    """Where each section repeats the whole class's count, only one of them was given it."""
    partners = [draft for draft in drafts if removed.together and draft.section.together == removed.together]
    if partners and not any(draft.section.students for draft in partners):
        partners[0].section = replace(partners[0].section, students=removed.students)
