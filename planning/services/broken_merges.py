"""Applied merges that an upload has made impossible. Whoever acts on the adopted plan must hear of them."""

from planning.domain.departments import WHOLE, Scope
from planning.domain.merging.decisions import Verdict
from planning.domain.merging.flags import decision_title, fate_text
from planning.models import Semester


def broken_merges(semester: Semester, scope: Scope = WHOLE) -> list[str]:
    if not semester.flagged_merge_count:
        return []
    return [
        f"{decision_title(fate.decision, scope)}. {fate_text(fate)}"
        for fate in semester.load_situation().flagged
        if fate.decision.verdict is Verdict.APPLIED and fate.action and not fate.holds
        if fate.decision.department in scope
    ]
