"""From rows to the classes to plan, in one line that adds up."""

from collections import Counter, defaultdict
from dataclasses import dataclass

from planning.domain.common.money import format_number
from planning.domain.common.translation import gettext as _
from planning.domain.common.translation import ngettext
from planning.importing.vocabulary.reading import JUDGED, IndividualStudy, LeftOutReason, ListingReading

_PART_OF = {
    **dict.fromkeys(JUDGED, "notes"),
    LeftOutReason.OTHER_TERM: "other_terms",
    LeftOutReason.JOINED: "joined",
    LeftOutReason.FULL_SIZE: "full_size",
    LeftOutReason.EMPTY: "empty",
    LeftOutReason.NO_BAND: "no_band",
    LeftOutReason.VARIABLE_UNITS: "no_units",
    LeftOutReason.ZERO_UNITS: "no_units",
}


@dataclass(frozen=True)
class SummaryPart:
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


def summarise_rows(reading: ListingReading) -> list[SummaryPart]:
    """The first part gives the number of sections, and lists the other rows. The rest add up to that number."""
    rows = defaultdict(list, {"planned": list(reading.planned), "problems": reading.problem_rows})
    for number, why in reading.left_out.items():
        rows["notes" if number in reading.further_rows else _PART_OF.get(why.reason, "unwanted")].append(number)
    sections = reading.rows_read - len(rows["notes"])
    opening = ngettext("%(rows)s row is %(sections)s", "%(rows)s rows are %(sections)s", reading.rows_read) % {
        "rows": format_number(reading.rows_read),
        "sections": ngettext("%(count)s section", "%(count)s sections", sections) % {"count": format_number(sections)},
    }
    return [
        SummaryPart("notes", opening, rows["notes"]),
        *(
            SummaryPart(key, _clauses(len(rows[key]))[key] % {"count": format_number(len(rows[key]))}, rows[key])
            for key in _clauses(0)
            if rows[key] or key == "planned"
        ),
    ]


def summary_line(reading: ListingReading) -> str:
    return _("; ").join(part.text for part in summarise_rows(reading)) + "."


def cost_of_skipping(reading: ListingReading) -> list[str]:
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


def describe_suggested(reading: ListingReading) -> str:
    count = len(reading.suggested)
    sentence = ngettext(
        "%(sections)s sections share a teacher, days, time and room, so they seem to be taught as %(count)s class.",
        "%(sections)s sections share a teacher, days, time and room, so they seem to be taught as %(count)s classes.",
        count,
    ) % {"sections": format_number(sum(map(len, reading.suggested))), "count": format_number(count)}
    if any(_in_different_rooms(reading, rows) for rows in reading.suggested):
        return " ".join([sentence, _("Some are of one course in different rooms, as a class and its remote half are.")])
    return sentence


def _in_different_rooms(reading: ListingReading, rows: list[int]) -> bool:
    sections = [reading.sections[row] for row in rows if row in reading.sections]
    rooms = [{meeting.room for meeting in section.meetings} for section in sections]
    return len(rooms) == 2 and rooms[0].isdisjoint(rooms[1])


def describe_individual_study(study: IndividualStudy) -> str:
    count = sum(study.classes.values())
    return ngettext(
        "%(count)s small class looks like individual study (a thesis, lesson or internship), "
        "which has no sessions to shorten.",
        "%(count)s small classes look like individual study (theses, lessons or internships), "
        "which has no sessions to shorten.",
        count,
    ) % {"count": format_number(count)}
