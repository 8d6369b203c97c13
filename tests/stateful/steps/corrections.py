"""Correcting the listing. Every upload, whichever step makes it, is checked against what the corrections demand."""

from contextlib import suppress
from decimal import Decimal

from django.db import transaction
from hypothesis import strategies as st
from hypothesis.stateful import rule

from planning.importing.corrections.outcome import answer_key
from planning.importing.listing import RowEdits
from planning.models import SectionRecord
from planning.services.editing import corrections, sections
from planning.services.upload import drafts
from planning.services.upload.unattended import NeedsPersonError, refresh_semester
from tests.stateful.term import ANY, SIZES, Term, pick

LISTED = {"students": "Students", "units": "Units", "capacity": "Capacity", "fee": "Fee", "wage": "Wage"}
BY_HAND = ("joined", "apart", "keep", "own_sessions")
CHANGES = st.dictionaries(ANY, st.sampled_from(({"Units": 2}, {"Units": 4}, {"Wage": 75}, {"Wage": 60})), max_size=2)


def stored(semester):
    """By name. An amount that follows the rate table is left out."""
    return {
        row["name"]: {name: row[name] for name in (*LISTED, *BY_HAND) if not row.get(f"{name}_from_rates")}
        for row in semester.records.values()
    }


class Steps(Term):
    def __init__(self):
        super().__init__()
        self.last_read = {}  # Each section's row when it was last in a saved file.
        self.last_stored = {}  # And its values when it was last stored.
        self.removed, self.added, self.withdrawn = set(), set(), {}

    def upload(self, semester):
        self.last_stored |= stored(semester)
        saved = super().upload(semester)
        self.check_upload(saved)
        return saved

    def check_upload(self, semester, answer="ours", mended=None):
        after = stored(semester)
        assert after.keys() == self.listing.keys() - self.removed | self.added
        for name, values in after.items():
            expected = dict(self.last_stored.get(name, {}))
            for field, header in LISTED.items() if name not in self.added else ():
                now, then = self.listing[name][header], self.last_read.get(name, {}).get(header)
                if self.rated and field in ("fee", "wage"):
                    continue
                corrected = then is not None and expected.get(field, then) != then
                overruled = now != then and (field == "students" or answer == "registrars")
                if not corrected or overruled:
                    expected[field] = now
            expected |= (mended or {}).get(name, {})
            assert {field: values.get(field) for field in expected} == expected, name
        self.last_read |= {name: dict(row) for name, row in self.listing.items()}

    def others(self):
        """The first section stays as it is, since a file without a small class is refused."""
        return sorted(self.listing, key=lambda name: int(name[2:]))[1:]

    def change_listing(self, changes, order):
        for number, change in changes.items():
            self.listing[pick(self.others(), number)] |= change
        self.listing = dict(order.sample(sorted(self.listing.items()), len(self.listing)))

    @rule(
        changes=CHANGES,
        order=st.randoms(use_true_random=False),
        mend=st.none() | ANY,
        leave_out=st.none() | ANY,
        answer=st.sampled_from(("ours", "registrars")),
    )
    def review(self, changes, order, mend, leave_out, answer):
        self.change_listing(changes, order)
        semester, rows = self.semester, {name: row for row, name in enumerate(self.listing, start=2)}
        present = [name for name in self.others() if name not in self.removed]
        mended = {pick(present, mend): {"units": 5}} if present and mend is not None else {}
        out = {pick(present, leave_out)} if present and leave_out is not None else set()
        draft = drafts.start_upload(user=self.user, semester=semester, file_name="listing.csv", content=self.file())
        edits = RowEdits({rows[name]: {"Units": "5"} for name in mended}, {rows[name] for name in out})
        drafts.set_row_edits(draft=draft, edits=edits, user=self.user)
        answers = dict.fromkeys(map(answer_key, drafts.Upload(draft).corrections.disputed), answer)
        drafts.answer_about_corrections(draft=draft, answers=answers, user=self.user)
        upload = drafts.Upload(draft)
        if counted := len(upload.planned_rows):
            self.last_stored |= stored(semester)
            drafts.confirm(upload=upload, review_token=upload.review_token, user=self.user)
            self.removed |= out
            self.check_upload(self.semester, answer, mended)
            assert len(self.semester.planned_courses()) == counted

    @rule(changes=CHANGES, size=SIZES, number=ANY, order=st.randoms(use_true_random=False))
    def import_at_night(self, changes, size, number, order):
        self.change_listing(changes | {number: {"Students": size}}, order)
        self.last_stored |= stored(self.semester)
        with suppress(NeedsPersonError):
            refresh_semester(semester=self.semester, file_name="night.csv", content=self.file())
            self.check_upload(self.semester)
            for key in self.semester.corrections.filter(latest__isnull=False).values_list("pk", flat=True):
                corrections.keep_correction(semester=self.semester, key=key, user=self.user)

    @rule(number=ANY)
    def withdraw_a_section_or_bring_it_back(self, number):
        if self.withdrawn:
            self.listing = self.withdrawn | self.listing
            self.withdrawn = {}
        elif len(self.others()) > 2:
            name = pick(self.others(), number)
            self.withdrawn = {name: self.listing.pop(name)}
        self.upload_if_it_can_be()

    @rule(size=SIZES)
    def add_a_section(self, size):
        name = f"Typed {self.semester.changes.count()}"
        values = {
            "units": Decimal(2),
            "degree": 1,
            "category": 1,
            "sessions": 4,
            "fee": Decimal(90),
            "wage": Decimal(40),
        }
        record = SectionRecord(semester=self.semester, name=name, students=size, department="Arts", **values)
        sections.save_section(record=record, user=self.user)
        self.added.add(name)

    @rule(number=ANY)
    def delete_a_section(self, number):
        if record := self.section(number, name__in=[*self.others(), *self.added]):
            sections.delete_sections(semester=self.semester, records=[record], user=self.user)
            self.removed |= {record.name} - self.added
            self.added -= {record.name}

    @rule(number=ANY)
    def use_the_registrars_value(self, number):
        own = (
            self.semester.corrections.filter(field__in=LISTED).exclude(section=None).order_by("section__name", "field")
        )
        if correction := pick(own, number):
            name, field = correction.section.name, correction.field
            corrections.undo_correction(semester=self.semester, key=correction.pk, user=self.user)
            from_rates = self.rated and field in ("fee", "wage")
            assert stored(self.semester)[name].get(field) == (
                None if from_rates else self.last_read[name][LISTED[field]]
            )

    @rule()
    def renumber_the_records(self):
        """Each section gets another id, in the same order."""
        semester = self.semester
        before = semester.load_inputs()
        with transaction.atomic():
            records, ids = list(semester.records), {}
            for record in records:
                old, record.pk = record.pk, None
                record.save(force_insert=True)
                ids[old] = record.pk
            for old, new in ids.items():
                semester.records.filter(part_of=old).update(part_of=new)
                semester.corrections.filter(section=old).update(section=new)
            semester.records.filter(pk__in=ids).delete()
        assert self.semester.load_inputs() == before
