"""The review's part on corrections: what holds, and the questions that only a person can answer."""

from dataclasses import replace
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from planning.domain.classes.correction_wording import describe
from planning.domain.classes.corrections import OF_A_CLASS, REMOVALS, Correction, CorrectionKind, arranged_together
from planning.domain.classes.sections import Section
from planning.domain.classes.wording import students_text
from planning.domain.common.money import format_number
from planning.importing.corrections.outcome import NONE, OURS, REGISTRARS, CorrectionOutcome, WhichSection, answer_key
from planning.services.upload import drafts
from planning.services.upload.reading import Upload
from planning.views.common.access import Request
from planning.views.common.helpers import whole_number

_MOST_ASKED = 50  # On one page. The others follow once these are answered.
_MOST_NOTICES = 10


def corrections_context(upload: Upload) -> dict[str, Any]:
    outcome = upload.corrections
    disputed, notices = outcome.disputed, outcome.notices[:_MOST_NOTICES]
    if more := len(outcome.notices) - len(notices):
        notices.append(_("… and %(count)s more.") % {"count": format_number(more)})
    return {
        "open": bool(disputed or outcome.unclear),
        "disputed": [
            {
                "correction": one,
                "key": answer_key(one),
                "words": upload.describe(one),
                "earlier": upload.describe(replace(one, latest=None)).registrars,
            }
            for one in disputed[:_MOST_ASKED]
        ],
        "more_disputed": len(disputed[_MOST_ASKED:]),
        "unsure": any(one.listed is None for one in disputed),
        "unclear": [_which(question, outcome) for question in outcome.unclear[:_MOST_ASKED]],
        "notices": notices,
        "summary": _summary(outcome),
    }


def _which(question: WhichSection, outcome: CorrectionOutcome) -> dict[str, Any]:
    first = question.corrections[0]
    choices = [(str(int(row)), _candidate(row, section)) for row, section in question.candidates.items()]
    return {
        "key": question.key,
        "title": first.title,
        "teacher": first.identity and first.identity.teacher,
        "corrections": [describe(one, outcome.scheme) for one in question.corrections],
        "choices": [*choices, (NONE, _("None of these, so forget its corrections"))],
    }


def _candidate(row: int, section: Section) -> str:
    meetings = (" ".join(filter(None, (meeting.when, meeting.room))) for meeting in section.meetings)
    size = students_text(section.students) if section.students else ""
    return " · ".join(filter(None, (_("Row %(row)s") % {"row": row}, section.name, section.teacher, *meetings, size)))


def _summary(outcome: CorrectionOutcome) -> list[str]:
    held = sum(bool(one.key) and not one.latest for one in outcome.holding)
    gone, asleep = outcome.not_needed, len(outcome.asleep)
    sentences = {
        ngettext(
            "%(count)s earlier correction holds, and is counted below.",
            "%(count)s earlier corrections hold, and are counted below.",
            held,
        ): held,
        ngettext(
            "%(count)s correction is no longer needed, because the file now says the same.",
            "%(count)s corrections are no longer needed, because the file now says the same.",
            gone,
        ): gone,
        ngettext(
            "%(count)s correction waits for a section that the file does not have.",
            "%(count)s corrections wait for sections that the file does not have.",
            asleep,
        ): asleep,
    }
    return [sentence % {"count": format_number(count)} for sentence, count in sentences.items() if count]


def earlier_corrections(upload: Upload, row: int) -> list[Correction]:
    """The stored ones that hold in this row."""
    return [one for one in upload.corrections.by_row.get(row, ()) if one.key]


def leaves_out(correction: Correction) -> bool:
    return correction.kind in (*REMOVALS, CorrectionKind.ROW)


def _undone(upload: Upload, key: int | None) -> list[Correction]:
    """A join, a split and an exception are undone for the whole class."""
    held = [(row, one) for row, own in upload.corrections.by_row.items() for one in own if one.key]
    row, chosen = next(((row, one) for row, one in held if one.key == key), (0, None))
    if chosen is None or chosen.field not in OF_A_CLASS or row not in (sections := upload.reading.sections):
        return [chosen] if chosen else []
    alike = (pair for pair in held if pair[0] in sections and pair[1].value == chosen.value)
    return [one for other, one in alike if other == row or arranged_together(sections[row], sections[other])]


def take_answers(request: Request, upload: Upload) -> bool:
    """Whether any was given."""
    posted, outcome = request.POST, upload.corrections
    answers = {}
    for key in map(answer_key, outcome.disputed):
        if (given := posted.get("answer_all") or posted.get(f"answer-{key}")) in (OURS, REGISTRARS):
            answers[key] = str(given)
    for question in outcome.unclear:
        if (given := posted.get(f"answer-{question.key}")) in (NONE, *(str(int(row)) for row in question.candidates)):
            answers[question.key] = str(given)
    answers |= {str(one.key): REGISTRARS for one in _undone(upload, whole_number(posted.get("undo")))}
    if answers:
        drafts.answer_about_corrections(draft=upload.draft, answers=answers, user=request.user)
    return bool(answers)
