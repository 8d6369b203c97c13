"""Replacing a semester's sections with those of a new listing, with its corrections already laid over it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from operator import attrgetter

from planning.domain.classes.filling import fill_in
from planning.domain.classes.forming import IncompleteSectionError, form_classes
from planning.domain.classes.pairing import pair_up
from planning.domain.classes.sections import PlannedRow, Section
from planning.domain.common.errors import PlanningError
from planning.domain.common.money import format_number
from planning.domain.common.translation import gettext as _
from planning.domain.common.translation import ngettext
from planning.domain.model.rates import Rates
from planning.domain.model.scheme import Scheme
from planning.models.stored import COURSE_VALUES, StoredSections
from planning.services.editing.bulk_sql import SectionChanges
from planning.services.editing.listed_teachers import teacher_list

# Without the labels that tie sections, which are only names for classes and may differ in every listing.
listed_values = attrgetter(
    *COURSE_VALUES,
    "section_id",
    "code",
    "capacity",
    "department",
    "kind",
    "meetings",
    "level",
    "contract",
    "restriction",
)


@dataclass(frozen=True)
class Replacement:
    sections: list[Section]  # As they will be stored, and in that order.
    changes: SectionChanges
    changed: int = 0  # How many differ in what the listing says of them.
    origins: Sequence[int] = ()  # For each of `sections`, its position among those that came in.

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


def replace_listing(stored: StoredSections, incoming: list[Section], scheme: Scheme, rates: Rates) -> Replacement:
    """Works out the changes, and saves nothing."""
    if not stored.ids:
        return Replacement(incoming, SectionChanges(added=incoming), origins=range(len(incoming)))
    pairs = pair_up(stored.sections, incoming, listed_values)
    kept = sorted((old, new) for new, old in pairs.items())
    before = [stored.sections[old] for old, _new in kept]
    origins = [*(new for _old, new in kept), *(position for position in range(len(incoming)) if position not in pairs)]
    sections = _filled(before, [incoming[position] for position in origins], scheme, rates)
    changed = [at for at, old in enumerate(before) if sections[at] != old]
    paired = set(pairs.values())
    changes = SectionChanges(
        added=sections[len(kept) :],
        changed={stored.ids[kept[at][0]]: sections[at] for at in changed},
        removed=[pk for position, pk in enumerate(stored.ids) if position not in paired],
    )
    count = sum(listed_values(sections[at]) != listed_values(before[at]) for at in changed)
    return Replacement(sections, changes, count, origins)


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
