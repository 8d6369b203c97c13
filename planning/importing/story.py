"""From rows to the classes to plan, in one line that adds up."""

from collections import Counter, defaultdict
from dataclasses import dataclass

from planning.domain.money import format_number
from planning.domain.text import gettext as _
from planning.domain.text import ngettext
from planning.importing.outcome import JUDGED, CourseReading, IndividualStudy, Reason

_PART_OF = {
    **dict.fromkeys(JUDGED, "notes"),
    Reason.OTHER_TERM: "other_terms",
    Reason.JOINED: "joined",
    Reason.FULL_SIZE: "full_size",
    Reason.EMPTY: "empty",
    Reason.NO_BAND: "no_band",
    Reason.VARIABLE_UNITS: "no_units",
    Reason.ZERO_UNITS: "no_units",
}


@dataclass(frozen=True)
class Part:
    key: str
    text: str
    rows: list[int]


def _clauses(count: int) -> dict[str, str]:
    return {
        "other_terms": ngettext("%(count)s is of another term", "%(count)s are of other terms", count),
        "unwanted": ngettext("%(count)s is left out", "%(count)s are left out", count),
        "problems": ngettext("%(count)s has a problem", "%(count)s have problems", count),
        "joined": ngettext("%(count)s is taught with another", "%(count)s are taught with another", count),
        "full_size": ngettext("%(count)s is full-size", "%(count)s are full-size", count),
        "empty": ngettext("%(count)s is empty", "%(count)s are empty", count),
        "no_band": ngettext("%(count)s is in no size band", "%(count)s are in no size band", count),
        "no_units": ngettext("%(count)s has no fixed units", "%(count)s have no fixed units", count),
        "planned": ngettext("%(count)s small class to plan", "%(count)s small classes to plan", count),
    }


def tell(reading: CourseReading) -> list[Part]:
    """The first part counts the sections and holds the rows that are none. The other parts add up to that count."""
    rows = defaultdict(list, {"planned": list(reading.planned), "problems": reading.problem_rows})
    for number, why in reading.left_out.items():
        rows["notes" if number in reading.further_rows else _PART_OF.get(why.reason, "unwanted")].append(number)
    sections = reading.rows_read - len(rows["notes"])
    opening = ngettext("%(rows)s row is %(sections)s", "%(rows)s rows are %(sections)s", reading.rows_read) % {
        "rows": format_number(reading.rows_read),
        "sections": ngettext("%(count)s section", "%(count)s sections", sections) % {"count": format_number(sections)},
    }
    return [
        Part("notes", opening, rows["notes"]),
        *(
            Part(key, _clauses(len(rows[key]))[key] % {"count": format_number(len(rows[key]))}, rows[key])
            for key in _clauses(0)
            if rows[key] or key == "planned"
        ),
    ]


def story_line(reading: CourseReading) -> str:
    return _("; ").join(part.text for part in tell(reading)) + "."


def cost_of_skipping(reading: CourseReading) -> list[str]:
    """What leaving out every row with a problem removes from the plan, and the column that is most to blame."""
    lost, kept = len(reading.blocked), len(reading.planned)
    sentences = [
        ngettext(
            "Leaving out all rows with problems removes up to %(lost)s of %(all)s small class "
            "(%(percent)s%% of the plan).",
            "Leaving out all rows with problems removes up to %(lost)s of %(all)s small classes "
            "(%(percent)s%% of the plan).",
            lost + kept,
        )
        % {
            "lost": format_number(lost),
            "all": format_number(lost + kept),
            "percent": format_number(round(100 * lost / (lost + kept))),
        }
        if lost
        else _("Leaving out all rows with problems removes no small class from the plan.")
    ]
    columns = Counter(problem.column for problem in reading.problems if problem.column)
    for column, count in columns.most_common(1):
        sentences.append(
            ngettext(
                "Column “%(column)s” causes %(count)s problem.",
                "Column “%(column)s” causes %(count)s problems. Is it the right column?",
                count,
            )
            % {"column": column, "count": format_number(count)}
        )
    return sentences


def describe_suggested(reading: CourseReading) -> str:
    count = len(reading.suggested)
    return ngettext(
        "%(sections)s sections share a teacher, days, time and room, so they seem to be taught as %(count)s class.",
        "%(sections)s sections share a teacher, days, time and room, so they seem to be taught as %(count)s classes.",
        count,
    ) % {"sections": format_number(sum(map(len, reading.suggested))), "count": format_number(count)}


def describe_individual_study(study: IndividualStudy) -> str:
    count = sum(study.classes.values())
    return ngettext(
        "%(count)s small class looks like individual study (a thesis, lesson or internship), "
        "which has no sessions to shorten.",
        "%(count)s small classes look like individual study (theses, lessons or internships), "
        "which has no sessions to shorten.",
        count,
    ) % {"count": format_number(count)}
