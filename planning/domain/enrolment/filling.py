"""A class that was small when the plan was made, and that enrolment has filled since."""

from collections.abc import Sequence
from dataclasses import replace

from planning.domain.classes.forming import lacking, minimum_of, paid_section, planned_class
from planning.domain.classes.sections import Section, section_of
from planning.domain.model.applied_merges import FilledClass
from planning.domain.model.inputs import Inputs
from planning.domain.model.ledger import Line


def filled_class(sections: Sequence[Section], adopted: Line, today: Inputs) -> FilledClass:
    """From today's sections. A listing need not give a full-size class's amounts, so the adopted ones stand in."""
    known = section_of(adopted.course) if adopted.course else Section("", 0, None, 1, 1)
    complete = [replace(one, **{name: getattr(known, name) for name in lacking(one)}) for one in sections]
    paid, size = complete[paid_section(complete)], sum(section.students for section in complete)
    course = planned_class(paid, complete, size, len(today.scheme.bands), minimum_of(sections, today.scheme))
    return FilledClass(course, today.full_term_sessions)
