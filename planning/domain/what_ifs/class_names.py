"""Finding the class that a user names in a scenario."""

from collections.abc import Sequence

from planning.domain.classes.forming import form_classes
from planning.domain.classes.identity import Identity, SectionFinder
from planning.domain.classes.sections import Section
from planning.domain.common.errors import PlanningError
from planning.domain.common.translation import gettext as _
from planning.domain.model.scheme import Scheme
from planning.domain.what_ifs.scenarios import ScenarioChanges, class_label

_CHOICES_NAMED = 6


class ClassNames:
    def __init__(self, sections: Sequence[Section], scheme: Scheme) -> None:
        self._finder, self._classes = SectionFinder(sections), form_classes(sections, scheme)

    def identity(self, typed: str) -> Identity:
        """Of the class with this name, section ID, or name and marks as `class_label` writes them."""
        leads = (taught for taught in self._classes if self._may_be(taught.lead_section, typed))
        identities = [self._finder.identity(taught.lead) for taught in leads]
        exactly = [one for one in identities if typed in (class_label(one), one.section_id)]
        fitting = exactly or [one for one in identities if one.name == typed]
        if len(fitting) == 1:
            return fitting[0]
        if not fitting:
            raise PlanningError(self._unknown(typed))
        labels = list(dict.fromkeys(map(class_label, fitting)))
        if len(labels) == 1:
            message = _("Several classes are called “%(name)s”, and nothing tells them apart. Give them section IDs.")
            raise PlanningError(message % {"name": typed})
        choices = "; ".join([*labels[:_CHOICES_NAMED], *["…"] * (len(labels) > _CHOICES_NAMED)])
        message = _("Several classes are called “%(name)s”. Write one of these: %(choices)s")
        raise PlanningError(message % {"name": typed, "choices": choices})

    def missing(self, scenario: ScenarioChanges) -> list[str]:
        """The single classes that it names, and that are gone or can no longer be told from another."""
        small = {taught.course.name for taught in self._classes if taught.course}
        lost = (one for one in scenario.students_by_class if self._finder.find(one).position is None)
        return sorted([*(name for name in scenario.students_by_course if name not in small), *map(class_label, lost)])

    @staticmethod
    def _may_be(section: Section, typed: str) -> bool:
        return typed.startswith(section.name) or typed == section.section_id

    def _unknown(self, typed: str) -> str:
        for taught in self._classes:
            if typed and any(typed in (section.name, section.section_id) for section in taught.sections):
                message = _(
                    "“%(name)s” is a section of “%(whole)s”. Give the students of the whole class under that name."
                )
                return message % {"name": typed, "whole": taught.lead_section.name}
        return _("No course is called “%(name)s”.") % {"name": typed}
