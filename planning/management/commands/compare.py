import json
from argparse import ArgumentParser
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from decimal import Decimal
from fractions import Fraction
from typing import Any

from django.utils.translation import gettext as _

from planning.analysis.anova import Anova
from planning.analysis.comparison import Key, anova_by_indicator, indicators_by_front, models_of, pairs_of, verdict
from planning.analysis.indicators import Indicators, Point, coverage, crowding_choice, indicator_help
from planning.domain.common.money import format_amount, format_number, plain, rounded
from planning.importing.lists.fronts import read_fronts
from planning.management.base import PlainCommand, add_reading_flags, naming, read_bytes, reading_options, text_table
from planning.tables.table import ReadOptions

Fronts = Mapping[Key, Sequence[Point]]


class Command(PlainCommand):
    help = _("Print spacing, coverage, hypervolume, the crowding-distance choice and an ANOVA for a file of fronts.")

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("fronts", metavar="FRONTS", help=_("a table of instance, model, sessions and profit"))
        parser.add_argument("--json", action="store_true", help=_("print JSON"))
        add_reading_flags(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        with naming(options["fronts"]):
            fronts, notices = read_fronts(read_bytes(options["fronts"]), reading_options(options, ReadOptions()))
            found = indicators_by_front(fronts)
        self.notify(notices)
        if alone := [instance for (instance, _model), measured in found.items() if measured.coverage is None]:
            message = _("These instances have only one front, so no coverage and no part in the ANOVA: %(names)s.")
            self.notify([message % {"names": ", ".join(alone)}])
        if beaten := dict.fromkeys(
            instance for (instance, _model), points in fronts.items() if coverage(points, points)
        ):
            message = _(
                "Some points are beaten within their own front, and are kept as given, in instances: %(names)s."
            )
            self.notify([message % {"names": ", ".join(beaten)}])
        anova = anova_by_indicator(pairs_of(found))
        if options["json"]:
            self.stdout.write(json.dumps(_as_json(fronts, found, anova), allow_nan=False))
        else:
            self.say(*_as_text(fronts, found, anova))


def _json_number(value: Decimal | Fraction | float | None, places: int = 6) -> float | None:
    return None if value is None else float(rounded(Fraction(value), places))


def _as_json(fronts: Fronts, found: dict[Key, Indicators], anova: dict[str, Anova | None]) -> dict[str, Any]:
    listed = []
    for (instance, model), measured in found.items():
        (sessions, profit), crowding = crowding_choice(fronts[instance, model])
        area = measured.hypervolume
        listed.append(
            {
                "instance": instance,
                "model": model,
                "spacing": measured.spacing,
                "coverage": None if measured.coverage is None else float(measured.coverage),
                "hypervolume": int(area) if area == int(area) else float(area),
                "choice": {"sessions": sessions, "profit": plain(profit), "crowding": _json_number(crowding)},
            }
        )
    tables = {
        name: table and {source: asdict(row) for source, row in table.sources.items()} for name, table in anova.items()
    }
    return {"fronts": listed, "anova": tables}


def _shown(value: Fraction | float | None, places: int) -> str:
    return "-" if value is None else format_number(Fraction(value), places)


def _as_text(fronts: Fronts, found: dict[Key, Indicators], anova: dict[str, Anova | None]) -> list[str]:
    rows: list[list[object]] = [
        [_("Instance"), _("Model"), _("Spacing"), _("Coverage"), _("Hypervolume"), _("Chosen sessions"), _("Crowding")]
    ]
    for key, measured in found.items():
        (sessions, _profit), crowding = crowding_choice(fronts[key])
        rows.append(
            [*key, _shown(measured.spacing, 4), _shown(measured.coverage, 3), format_amount(measured.hypervolume),
             sessions, _shown(crowding, 6)]
        )  # fmt: skip
    lines = text_table(rows, left_columns=2)
    models = [_("in model %(model)s") % {"model": model} for model in models_of(fronts)]
    labels = (_("Model"), _("Instance"), _("Error"))
    for name, reading in indicator_help().items():
        lines += ["", f"{reading.label}. {reading.how_to_read}", verdict(anova[name], models[0], models[-1])]
        if table := anova[name]:
            sources = [
                [label, row.df, f"{row.ss:.6g}", f"{row.ms:.6g}", _shown(row.f, 2), _shown(row.p, 3)]
                for label, row in zip(labels, table.sources.values(), strict=True)
            ]
            lines += text_table([[_("Source"), "DF", "SS", "MS", "F", "p"], *sources])
    return lines
