"""The corrections, as a list to send to the registrar."""

from collections.abc import Iterable

from planning.domain.classes.correction_wording import describe
from planning.domain.classes.corrections import Correction
from planning.domain.common.translation import gettext as _
from planning.domain.model.scheme import Scheme
from planning.exporting.csv_files import write_csv


def corrections_csv(corrections: Iterable[Correction], scheme: Scheme) -> bytes:
    """Each correction has its identity."""
    header = [_("Section ID"), _("Course"), _("Teacher"), _("Department"), _("What")]
    header += [_("The registrar's listing"), _("Corrected to"), _("Who"), _("When"), _("Note")]
    rows = (
        [
            *(
                (one.identity.section_id, one.identity.name, one.identity.teacher)
                if one.identity
                else ("", one.title, "")
            ),
            one.department,
            *describe(one, scheme),
            one.by,
            one.at.date().isoformat() if one.at else "",
            _note(one),
        ]
        for one in corrections
    )
    return write_csv([header, *rows])


def _note(correction: Correction) -> str:
    if correction.asleep:
        return _("Not in the latest listing")
    if correction.latest:
        return _("The registrar changed it too")
    return correction.source and _("From the scenario “%(name)s”") % {"name": correction.source}
