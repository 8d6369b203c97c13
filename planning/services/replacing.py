"""Replacing a semester's sections with those of a new listing, while keeping what the user did by hand."""

from dataclasses import dataclass, replace
from operator import attrgetter

from planning.domain.classes.filling import fill_in
from planning.domain.classes.forming import IncompleteSectionError, form_classes
from planning.domain.classes.sections import Section
from planning.domain.errors import PlanningError
from planning.domain.money import format_number
from planning.domain.rates import Rates
from planning.domain.scheme import Scheme
from planning.domain.text import gettext as _
from planning.domain.text import ngettext
from planning.importing.outcome import PlannedRow
from planning.models import Semester
from planning.models.stored import COURSE_VALUES
from planning.services.listed_teachers import teacher_list
from planning.services.pairing import pair_up
from planning.services.section_rows import SectionChanges

# Without the labels that tie sections, which are only names for classes and may differ in every listing.
_listed = attrgetter(*COURSE_VALUES, "section_id", "code", "capacity", "department", "kind", "meetings")


@dataclass(frozen=True)
class Replacement:
    sections: list[Section]  # As they will be stored, and in that order.
    changes: SectionChanges
    changed: int = 0  # How many differ in what the listing says of them.

    @property
    def counts(self) -> str:
        counts = {"added": len(self.changes.added), "changed": self.changed, "removed": len(self.changes.removed)}
        return _("%(added)s added, %(changed)s changed, %(removed)s removed") % {
            name: format_number(count) for name, count in counts.items()
        }

    def remarks(self, scheme: Scheme) -> list[str]:
        """For the review, after it has listed what happens to the small classes."""
        remarks = [_("Counting every section, full-size ones too: %(counts)s.") % {"counts": self.counts}]
        if by_hand := sum(bool(section.joined or section.apart) for section in self.sections):
            kept = ngettext(
                "%(count)s section stays as you joined or split it by hand.",
                "%(count)s sections stay as you joined or split them by hand.",
                by_hand,
            )
            remarks.append(kept % {"count": format_number(by_hand)})
            try:
                form_classes(self.sections, scheme)
            except IncompleteSectionError as error:
                remarks.append(str(incomplete_by_hand(error)))
        return remarks

    def planned_rows(self, scheme: Scheme) -> list[PlannedRow]:
        classes = form_classes(self.sections, scheme)
        return [PlannedRow(taught.course, taught.lead_section.from_rates) for taught in classes if taught.course]


def incomplete_by_hand(error: IncompleteSectionError) -> PlanningError:
    """The file was read without knowing of these classes, so it was not asked for what they need."""
    message = _(
        "With the classes that you joined or split by hand, “%(name)s” is part of a small class, but it lacks: "
        "%(fields)s. Add that to the file or the rate table, or undo the change on the Courses page."
    )
    fields = ", ".join(field.label for field in error.lacking)
    return PlanningError(message % {"name": error.section.name, "fields": fields})


def replace_sections(semester: Semester, incoming: list[Section], rates: Rates) -> Replacement:
    """Works out the changes, and saves nothing."""
    stored = semester.stored_sections()
    if not stored.ids:
        return Replacement(incoming, SectionChanges(added=incoming))
    pairs = pair_up(stored.sections, incoming, _listed)
    kept = sorted((old, new) for new, old in pairs.items())
    before = [stored.sections[old] for old, _new in kept]
    sections = [_keeping_by_hand(old, incoming[new]) for old, (_old, new) in zip(before, kept, strict=True)]
    sections += (section for position, section in enumerate(incoming) if position not in pairs)
    sections = _filled(before, sections, semester.scheme, rates)
    changed = [at for at, old in enumerate(before) if sections[at] != old]
    paired = set(pairs.values())
    changes = SectionChanges(
        added=sections[len(kept) :],
        changed={stored.ids[kept[at][0]]: sections[at] for at in changed},
        removed=[pk for position, pk in enumerate(stored.ids) if position not in paired],
    )
    return Replacement(sections, changes, sum(_listed(sections[at]) != _listed(before[at]) for at in changed))


def _keeping_by_hand(old: Section, new: Section) -> Section:
    if old.own_sessions is not None:
        new = replace(new, own_sessions=old.own_sessions, own_reason=old.own_reason)
    if not (old.joined or old.apart or old.keep):
        return new
    return replace(new, joined=old.joined, apart=old.apart, keep=new.keep or old.keep)


def _filled(before: list[Section], sections: list[Section], scheme: Scheme, rates: Rates) -> list[Section]:
    """A value that followed the rate table or the teachers' list goes on doing so, if they give what the file says."""
    teachers = teacher_list()
    sections = fill_in(sections, scheme, rates, teachers)
    following = {
        at: replace(
            new,
            from_rates=old.from_rates | new.from_rates,
            from_teachers=old.from_teachers | new.from_teachers,
            unlisted=new.unlisted or old.unlisted,
        )
        for at, (old, new) in enumerate(zip(before, sections, strict=False))
        if old.from_rates - new.from_rates or old.from_teachers - new.from_teachers
    }
    if not following:
        return sections
    refilled = fill_in([following.get(at, section) for at, section in enumerate(sections)], scheme, rates, teachers)
    for at, hoped in following.items():
        own = {
            kind
            for kind in hoped.from_rates | hoped.from_teachers
            if not getattr(before[at], kind) == getattr(hoped, kind) == getattr(refilled[at], kind)
        }
        new = sections[at]
        sections[at] = replace(
            new,
            from_rates=new.from_rates | (hoped.from_rates - own),
            from_teachers=new.from_teachers | (hoped.from_teachers - own),
            unlisted=hoped.unlisted if hoped.from_teachers - own else "",
        )
    return sections
