"""Contracts, minimum sizes, and changes to the classification."""

from dataclasses import replace

from hypothesis import strategies as st
from hypothesis.stateful import precondition, rule

from planning.domain.model.ledger import ledger_of
from planning.domain.model.minimum_sizes import MinimumSize
from planning.domain.model.scheme import Band
from planning.domain.model.teachers import Teacher
from planning.services.editing.corrections import correct_sections
from planning.services.editing.listed_teachers import teacher_list
from planning.services.policy.classification import NewClassification, preview_classification, save_classification
from planning.services.staff.teachers import TeacherChanges, save_teachers
from tests.stateful.term import ANY, Term, plain

MINIMUMS = st.dictionaries(st.sampled_from(("First", "Graduate")), st.sampled_from((0, 4, 6, 12, 15)), max_size=2)


class Steps(Term):
    def reclassify(self, successors=None, **changes):
        semester = self.semester
        proposal, fingerprint = (
            NewClassification(replace(semester.scheme, **changes), successors or {}),
            semester.fingerprint,
        )
        preview = preview_classification(semester=semester, proposal=proposal, user=self.user)
        assert self.semester.fingerprint == fingerprint
        assert save_classification(semester=semester, proposal=proposal, user=self.user) == preview
        return preview

    @rule(minimums=MINIMUMS)
    def set_minimum_sizes(self, minimums):
        preview = self.reclassify(minimum_sizes=tuple(MinimumSize(*pair) for pair in minimums.items()))
        self.policy = self.policy._replace(minimum_sizes=tuple(minimums.items()))
        assert preview.after.classes == sum(one.is_small for one in self.calculated().classes())
        assert preview.after.classes == preview.before.classes + len(preview.entering) - len(preview.leaving)

    @precondition(lambda self: not self.adopted_lines)
    @rule(ends=st.sampled_from(((2, 5, 9), (3, 6, 9), (2, 6, 11))))
    def move_the_bands(self, ends):
        self.reclassify(bands=tuple(Band(below + 1, most) for below, most in zip((0, *ends), ends, strict=False)))
        self.policy = self.policy._replace(bands=ends)

    @rule(name=st.sampled_from(("MSc", "Lecturer", "Tutor")))
    def rename_a_degree(self, name):
        semester = self.semester
        old, other = semester.scheme.degrees
        preview = self.reclassify({("degree", old): name}, degrees=(name, other))
        assert preview.entering == preview.leaving == preview.regrouped == []

    @rule()
    def turn_the_categories_round_and_back(self):
        def state():
            inputs = self.semester.load_inputs()
            return plain(ledger_of(inputs, lambda course: course.sessions)), inputs.applied.gain

        semester, before = self.semester, state()
        self.reclassify(categories=semester.scheme.categories[::-1])
        assert state() == before
        self.reclassify(categories=semester.scheme.categories)
        assert (self.semester.fingerprint, self.semester.rates) == (semester.fingerprint, semester.rates)

    @rule(number=ANY, contract=st.sampled_from(("salaried", "salaried", "per_session")))
    def give_a_teacher_a_contract(self, number, contract):
        name, changes = self.section(number).teacher, TeacherChanges()
        if not name:  # A typed section has no teacher, and sections without one are not one person.
            return
        entry = teacher_list().find(name)
        changes.note([entry] if entry else [], [replace(entry or Teacher(name), contract=contract)])
        save_teachers(changes=changes, user=self.user, semester=self.semester)
        others = self.policy.salaried - {name}
        self.policy = self.policy._replace(salaried=others | {name} if contract == "salaried" else others)

    @rule(number=ANY, contract=st.sampled_from(("", "salaried", "per_session")))
    def give_a_section_a_contract(self, number, contract):
        record = self.section(number)
        changed = {record.pk: replace(record.to_section(), contract=contract)}
        correct_sections(semester=self.semester, changed=changed, user=self.user)
