"""What makes a merge doubtful, and deciding about whole lists of what is offered apart from the front."""

from dataclasses import replace

from hypothesis import strategies as st
from hypothesis.stateful import rule

from planning.domain.merging.gains import total_gain
from planning.domain.merging.offers import joins_in, offers_beside
from planning.services.editing.corrections import correct_sections
from planning.services.merges import decisions
from planning.services.merges.runs import Merging
from tests.stateful.term import ANY, Term
from tests.support.merging import KINDS, MEETINGS, RESTRICTIONS, doubts_by_definition

TRAITS = st.fixed_dictionaries(
    {},
    optional={
        "kind": st.sampled_from(KINDS),
        "restriction": st.sampled_from(RESTRICTIONS),
        "meetings": st.sampled_from([(), *((meeting,) for meeting in MEETINGS)]),
    },
)


class Steps(Term):
    """It uses the helpers of the steps in `merging`."""

    def _correct(self, changes):
        sections = self.semester.records.stored().by_id()
        changed = {pk: replace(sections[pk], **values) for pk, values in changes.items()}
        correct_sections(semester=self.semester, changed=changed, user=self.user)

    @rule(changes=st.dictionaries(ANY, TRAITS, min_size=1, max_size=3), accepts=st.booleans())
    def decide_about_all_that_is_offered(self, changes, accepts):
        self._correct({self.section(number).pk: values for number, values in changes.items()})
        solved = self.solved_merging()
        if not solved.front:
            return
        case, sections = solved.situation.case, solved.situation.sections

        def doubts(action):
            return [] if action.host is None else doubts_by_definition(sections[action.mover], sections[action.host])

        points = [solved.front.actions(index, case) for index in range(len(solved.front))]
        assert not any(doubts(action) for point in points for action in point if action not in case.accepted)
        offers = offers_beside(solved.pricing, points[-1])
        assert all(step.doubts and step.doubts == doubts(step.action) for step in offers.doubtful)
        assert all(step.freed_units and not doubts(step.action) for step in offers.freeing)
        steps = [*offers.freeing, *offers.doubtful]
        actions, fingerprint = [step.action for step in steps], self.semester.fingerprint
        if accepts:
            decisions.accept_all(semester=self.semester, actions=[*points[-1], *actions], user=self.user)
            for action in {*points[-1], *actions}.difference(case.accepted):
                self._forget(case.members[action.mover].name)
            after = self.solved_merging()
            if len(after.situation.case.accepted) == len(points[-1]) + len(actions):
                assert after.front.gains[0] == solved.front.gains[-1] + total_gain(steps)
        else:
            decisions.reject_all(semester=self.semester, actions=actions, user=self.user)
            for action in actions:
                self._forget_pair(case, action)
            assert self.solved_merging().front.gains == solved.front.gains
        assert self.semester.fingerprint == fingerprint

    def _forget_pair(self, case, action):
        pair = tuple(key and case.members[key].name for key in action)
        self.merges = [one for one in self.merges if one != pair]

    @rule(one=ANY, other=ANY)
    def join_what_one_teacher_has_at_one_hour(self, one, other):
        first, second = self.section(one), self.section(other)
        hours = zip((first, second), MEETINGS, strict=False)
        self._correct({record.pk: {"teacher": first.teacher, "meetings": (meeting,)} for record, meeting in hours})
        joins = [[member.id for member in join.classes] for join in joins_in(Merging(self.semester).situation.case)]
        classes = len(self.calculated().classes())
        decisions.join_offered(semester=self.semester, joins=joins, user=self.user)
        assert len(self.calculated().classes()) == classes - sum(len(ids) - 1 for ids in joins)
        assert not {key for ids in joins for key in ids} & {
            member.id for join in joins_in(Merging(self.semester).situation.case) for member in join.classes
        }
