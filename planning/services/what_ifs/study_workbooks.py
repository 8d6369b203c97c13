"""The cost of the rules as workbooks, for one semester and across semesters."""

from collections.abc import Iterable, Sequence

from planning.analysis.indicators import Indicators, indicator_help
from planning.analysis.rules_cost import RulesCost, RuleSet
from planning.analysis.study import Study, TrendPoint, response_titles
from planning.domain.common.money import currency_name
from planning.domain.common.translation import gettext as _
from planning.exporting.workbook_writer import Book, Column
from planning.models import Semester
from planning.services.what_ifs.studies import COMPARED


def _write_floors(book: Book, first_title: str, costs: Iterable[tuple[str, RulesCost]], unit: str) -> None:
    columns = [
        Column(first_title, "text"),
        Column(_("Profit floor"), "money"),
        Column(_("With: %(unit)s") % {"unit": unit}, "count"),
        Column(_("With: profit"), "money"),
        Column(_("Without: %(unit)s") % {"unit": unit}, "count"),
        Column(_("Without: profit"), "money"),
        Column(_("Lost: %(unit)s") % {"unit": unit}, "count"),
        Column(_("Lost: money, at the same sessions"), "money"),
    ]
    rows = (
        [name, row.floor, row.ruled.sessions, row.ruled.profit, row.free.sessions, row.free.profit,
         row.sessions_lost, row.money_lost]
        for name, cost in costs
        for row in cost.rows
    )  # fmt: skip
    book.table(_("Profit floors"), columns, rows)


def _write_indicators(book: Book, first_title: str, pairs: Iterable[tuple[str, Sequence[Indicators]]]) -> None:
    kinds = {"hypervolume": "money", "coverage": "decimal", "spacing": "decimal"}
    columns = [Column(reading.label, kinds[name]) for name, reading in indicator_help().items()]
    rows = (
        [title, rules.label, *(getattr(side, name) for name in indicator_help())]
        for title, pair in pairs
        for rules, side in zip(COMPARED, pair, strict=True)
    )
    book.table(_("Indicators"), [Column(first_title, "text"), Column(_("Rules"), "text"), *columns], rows)


def _write_notes(book: Book, semester: Semester, *lines: str) -> None:
    currency = (
        [_("Amounts in %(currency)s.") % {"currency": currency_name(semester.currency)}] if semester.currency else []
    )
    synthetic = [_("These courses are synthetic.")] if semester.is_example else []
    meanings = (f"{reading.label}: {reading.how_to_read}" for reading in indicator_help().values())
    book.notes(_("Notes"), [*synthetic, *currency, semester.weighting.explanation, *meanings, *lines])


def rules_workbook(semester: Semester, costs: dict[RuleSet, RulesCost]) -> bytes:
    book, unit = Book(semester.currency), semester.weighting.unit()
    _write_floors(book, _("Rules"), ((rules.label, cost) for rules, cost in costs.items()), unit)
    book.table(
        _("Groups"),
        [Column(_("Rules"), "text"), Column(_("Group"), "text", width=42), Column(_("Profit floor"), "money"),
         Column(_("Sessions lost"), "count")],
        (
            [rules.label, semester.scheme.label(group), floor, lost]
            for rules, cost in costs.items()
            for group, losses in cost.losses_by_group().items()
            for floor, lost in zip(cost.floors, losses, strict=True)
            if lost
        ),
    )  # fmt: skip
    if both := costs.get(RuleSet.BOTH):
        pairs = [(_("The profit floors"), both.on_grid), (_("Every best plan"), both.on_whole_fronts())]
        _write_indicators(book, _("Measured on"), pairs)
    _write_notes(book, semester)
    return book.content()


def study_workbook(study: Study, trend: Sequence[TrendPoint], like: Semester) -> bytes:
    book, unit, semesters = Book(like.currency), like.weighting.unit(), study.semesters
    named, sessions = Column(_("Semester"), "text"), Column(unit.capitalize(), "count")
    if semesters:
        _write_floors(book, named.title, ((each.name, each.cost) for each in semesters), unit)
        _write_indicators(book, named.title, ((each.name, each.cost.on_grid) for each in semesters))
        _write_anova(book, study)
        book.table(
            _("Choices"),
            [named, sessions, Column(_("Profit"), "money"), Column(_("Crowding distance"), "decimal")],
            ([each.name, each.grid.choice.sessions, each.grid.choice.profit, each.grid.crowding] for each in semesters),
        )
        _write_groups(book, study, like)
    book.table(
        _("Trend"),
        [named, Column(_("Small classes"), "count"), sessions, Column(_("Profit"), "money"), Column(_("Plan"), "text")],
        ([point.name, point.courses, point.sessions, point.profit, point.label] for point in trend),
    )
    verdicts = (f"{indicator_help()[name].label}: {text}" for name, text in study.verdicts().items())
    _write_notes(
        book, like, _("A runs from the first profit floor to the third, and B from there to the last."), *verdicts
    )
    return book.content()


def _write_anova(book: Book, study: Study) -> None:
    columns = [Column(_("Indicator"), "text"), Column(_("Source"), "text"), Column("DF", "count")]
    columns += [Column(title, "statistic") for title in ("SS", "MS", "F", "p")]
    rows = (
        [indicator_help()[name].label, label, source.df, source.ss, source.ms, source.f, source.p]
        for name, table in study.anova.items()
        if table
        for label, source in zip((_("Rules"), _("Semester"), _("Error")), table.sources.values(), strict=True)
    )
    book.table(_("ANOVA"), columns, rows)


def _write_groups(book: Book, study: Study, like: Semester) -> None:
    columns = [
        Column(_("Group"), "text", width=42),
        Column(_("Group ID"), "text", width=10),
        Column(_("Share of cost"), "percent", summed=True),
        *(Column(title, "decimal", summed=True) for title in response_titles()),
    ]
    responses = study.group_responses()
    sheet = book.table(
        _("Groups"), columns, ([like.scheme.label(row.group), row.group.id, *row[1:]] for row in responses)
    )
    shades = {"type": "2_color_scale", "min_color": "#FFFFFF", "max_color": "#6FB7BD"}
    sheet.conditional_format(1, 3, len(responses), len(columns) - 1, shades)
