"""A forecast in plain words."""

from planning.domain.common.money import format_money, format_number, format_percent
from planning.domain.common.translation import gettext as _
from planning.domain.common.translation import ngettext
from planning.domain.forecast.backtest import Record
from planning.domain.forecast.odds import Odds, Outcomes
from planning.domain.forecast.profit import ProfitRange
from planning.domain.forecast.progress import EnrolmentProgress


def in_ten(chance: float) -> str:
    """Sixty cases justify no finer figure, and no “never” or “always”."""
    tenths = int(chance * 10 + 0.5)
    if tenths == 0:
        return _("fewer than 1 of 10 cases")
    return _("more than 9 of 10 cases") if tenths == 10 else _("about %(count)d of 10 cases") % {"count": tenths}


def fills(odds: Odds, *, is_full: bool) -> str:
    message = _("stays full-size in %(cases)s") if is_full else _("fills in %(cases)s")
    return message % {"cases": in_ten(odds.fills)}


def outcome_labels(outcomes: Outcomes) -> list[str]:
    return [_("No students"), *outcomes.scheme.band_labels, _("Full size")]


def progress_sentence(progress: EnrolmentProgress) -> str:
    words = {
        "total": format_number(progress.total),
        "share": format_percent(progress.share, 0),
        "expected": format_number(progress.expected_total),
        "term": progress.like_term.name,
    }
    if progress.expected_total != progress.like_term.final_total:
        return (
            _("The listing has %(total)s enrolments, which is %(share)s of the %(expected)s that are expected.") % words
        )
    if progress.same_season:
        message = _("The listing has %(total)s enrolments, which is %(share)s of the %(expected)s that “%(term)s” "
                    "ended with. That is the latest term at this time of year.")  # fmt: skip
    else:
        message = _("The listing has %(total)s enrolments, which is %(share)s of the %(expected)s that “%(term)s” "
                    "ended with. No past term was at this time of year, so the latest stands in.")  # fmt: skip
    return message % words


def too_far() -> str:
    return _(
        "No past term was ever near this progress. The listing may be only a part of the institute, "
        "or a term of another size."
    )


def verdict(record: Record) -> str:
    if record.is_better is None:
        return _(
            "The forecast has not been tested. That takes two past terms: one to learn from, and one to try it on."
        )
    if not record.is_better:
        return _(
            "On your past terms the forecast did no better than “every class stays as it is”, so it gives no advice."
        )
    return ngettext(
        "On %(count)d past term, the forecast's error was %(share)s below that of “every class stays as it is”.",
        "On %(count)d past terms, the forecast's error was %(share)s below that of “every class stays as it is”.",
        count := len(record.by_term()),
    ) % {"count": count, "share": format_percent(record.improvement or 0, 0)}


def ranges_sentence(record: Record) -> str:
    message = _(
        "Its range for the students of all small classes should hold in 8 of 10 cases. It held in %(held)d of %(all)d."
    )
    return message % {"held": record.ranges_held, "all": len(record.ranges)}


def range_record(held: int, tried: int) -> str:
    """For beside a range of profit."""
    if not tried:
        return _("These odds have not been tested yet.")
    message = _("On past terms, such a range for the number of students held in %(held)d of %(all)d cases.")
    return message % {"held": held, "all": tried}


def left_out_of_range() -> str:
    return _(
        "The range covers the planned classes, wherever they end. It leaves out classes that are empty, full-size or "
        "not yet listed and may end small, and any change of fees, wages or teachers."
    )


def range_sentences(profit: ProfitRange, currency: str) -> list[str]:
    amounts = {name: format_money(getattr(profit.roughly(), name), currency) for name in ("low", "middle", "high")}
    return [
        _("When enrolment ends, the profit will be between about %(low)s and %(high)s in 8 of 10 cases, "
          "and as often above %(middle)s as below.") % amounts,
        _("The plan makes a loss in %(cases)s.") % {"cases": in_ten(profit.chance_of_loss)},
    ]  # fmt: skip
