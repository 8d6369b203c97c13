"""Applied merges that an upload has made impossible. Whoever acts on the adopted plan must hear of them."""

from planning.domain.classes.departments import WHOLE, Scope
from planning.domain.handouts.section_states import states_of
from planning.domain.merging.decisions import DecisionKind
from planning.domain.merging.flags import decision_title, state_text
from planning.models import Edition, Semester


def broken_merges(semester: Semester, scope: Scope = WHOLE, edition: Edition | None = None) -> list[str]:
    """With an edition, only those whose class it still cancels."""
    if not semester.flagged_merge_count:
        return []
    situation = semester.load_situation()
    states = states_of(edition.content) if edition else ()
    cancelled = {state.section.section_id or state.section.name for state in states if state.is_cancelled}
    lines = []
    for fate in situation.flagged:
        decision = fate.decision
        if decision.verdict is DecisionKind.APPLIED and fate.action and not fate.holds and decision.department in scope:
            # The class may have been renamed between the decision and the edition.
            names = {one.section_id or one.name for one in (decision.mover, situation.identity(fate.action.mover))}
            if edition is None or names & cancelled:
                lines.append(f"{decision_title(decision, scope)}. {state_text(fate)}")
    return lines
