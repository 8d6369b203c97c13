"""From the flags that say how a listing is read to a column mapping."""

from argparse import ArgumentParser
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from django.utils.translation import gettext as _

from planning.domain.errors import PlanningError
from planning.domain.fields import Field
from planning.domain.scheme import Scheme
from planning.importing.amounts import forget_stated_basis, take_stated_basis
from planning.importing.categories import unexplained
from planning.importing.cell_values import names_of
from planning.importing.headers import COURSE_FIELDS
from planning.importing.mapping import OPTION_CHOICES, ColumnMapping, Joining, WageBasis
from planning.importing.matching import fit_mapping, suggest_mapping
from planning.management.base import quoted
from planning.tables.cells import value_key
from planning.tables.table import ReadOptions, Table


def add_listing_flags(parser: ArgumentParser) -> None:
    add = parser.add_argument_group(_("reading a registrar's listing")).add_argument
    repeated: dict[str, Any] = {"action": "append", "default": []}
    add("--column", metavar="FIELD=HEADER", help=_("match a column; no header means none"), **repeated)
    add("--value", metavar="FIELD=VALUE", help=_("one value for all; beside --column, for the rest"), **repeated)
    add("--meaning", metavar="FIELD:TEXT=NAME", help=_("the degree or category that a text stands for"), **repeated)
    add("--leave-out", metavar="HEADER=VALUE", help=_("leave out the rows with this value"), **repeated)
    add("--leave-out-individual", action="store_true", help=_("leave out what is proposed as individual study"))
    add("--leave-out-repeats", action="store_true", help=_("leave out rows that repeat an earlier one exactly"))
    add("--term", metavar="VALUE|all", help=_("the term to plan"))
    add("--join", choices=[way.value for way in Joining], help=_("which sections become one class (default declared)"))
    add("--seats", choices=OPTION_CHOICES["seats"], help=_("what 3 is in a students column of 3 / 20"))
    add("--counts", choices=OPTION_CHOICES["counts"], help=_("whose students the sections of one class show"))
    add("--wage-basis", choices=[basis.value for basis in WageBasis], help=_("what a wage is for"))
    add("--teachers", metavar="FILE", help=_("a list of teachers with their degrees, wages or least units"))
    add("--skip-problems", action="store_true", help=_("leave out the rows that have problems"))
    add("--date-order", choices=OPTION_CHOICES["date_order"], help=_("how Excel read IDs that it made dates"))
    add("--overhead-in", choices=OPTION_CHOICES["overhead_in"], help=_("what overheads without a percent sign are"))


def _by_field(pairs: Sequence[str], usage: str) -> Iterator[tuple[Field, str]]:
    for pair in pairs:
        name, equals, text = pair.partition("=")
        if not equals or name.strip().lower() not in COURSE_FIELDS:
            raise PlanningError(usage % {"fields": ", ".join(COURSE_FIELDS)})
        yield Field(name.strip().lower()), text


def mapping_from_flags(
    table: Table, how: ReadOptions, saved: ColumnMapping | None, options: dict[str, Any], scheme: Scheme
) -> tuple[ColumnMapping, dict[Field, list[str]]]:
    """The mapping, and the fields whose column is still only a guess."""
    if saved:
        mapping, doubts, proposed = replace(saved, options=how), {}, frozenset[Field]()
    else:
        suggestion = suggest_mapping(table, how, scheme)
        mapping, doubts, proposed = suggestion.mapping, suggestion.doubts, suggestion.proposed
    named = defaultdict(list)
    for field, header in _by_field(
        options["column"], _("--column takes FIELD=HEADER, where FIELD is one of: %(fields)s.")
    ):
        named[field].append(header)
    for field, headers in named.items():
        doubts.pop(field, None)
        if field in proposed and headers[-1] != mapping.columns[field]:
            mapping.values.pop(field)
        _set_columns(mapping, field, headers)
    usage = _("--value takes FIELD=VALUE, where FIELD is one of: %(fields)s.")
    for_all = dict(_by_field(options.get("value", ()), usage))
    for field, text in for_all.items():
        if field is Field.STUDENTS:
            raise PlanningError(_("The students must come from a column. Name it with --column students=HEADER."))
        mapping.defaults[field] = text
        mapping.from_rates = [other for other in mapping.from_rates if other is not field]
        if field not in named:
            doubts.pop(field, None)
            _drop_guess(mapping, field, {*named, *for_all})
    _add_meanings(mapping, options.get("meaning", ()))
    mapping.join = Joining(options.get("join") or mapping.join)
    mapping.wage_basis = WageBasis(options.get("wage_basis") or mapping.wage_basis)
    mapping.leave_out_repeats |= bool(options.get("leave_out_repeats"))
    mapping = fit_mapping(mapping, table)
    _add_leave_outs(mapping, table, options.get("leave_out", ()))
    if options.get("term") not in (None, "all") and Field.TERM not in mapping.columns:
        raise PlanningError(_("--term needs a column of terms. Name it with --column term=HEADER."))
    return mapping, doubts


def _set_columns(mapping: ColumnMapping, field: Field, headers: list[str]) -> None:
    if field is Field.NAME:
        mapping.name_columns = list(filter(None, headers[-1:]))
    elif field is Field.SECTION:
        mapping.section_columns = list(filter(None, headers))
    elif field is Field.CODE:
        mapping.code_columns = list(filter(None, headers))
    else:
        guess = mapping.columns.pop(field, "")
        mapping.columns |= {field: headers[-1]} if headers[-1] else {}
        if guess != headers[-1]:
            forget_stated_basis(mapping, field, guess)
            take_stated_basis(mapping, field)


def _drop_guess(mapping: ColumnMapping, field: Field, given: set[Field]) -> None:
    """A value for all replaces the guessed column, and what was guessed about that column's amounts."""
    had_column = mapping.columns.pop(field, None)
    mapping.values.pop(field, None)
    if field is Field.FEE and had_column and Field.FEE_BASIS not in given:
        mapping.columns.pop(Field.FEE_BASIS, None)
        mapping.defaults.pop(Field.FEE_BASIS, None)
    if field is Field.WAGE and had_column:
        mapping.wage_basis = WageBasis.UNIT_SESSION
    if field in (Field.DEGREE, Field.CATEGORY) and Field.ID in mapping.columns and Field.ID not in given:
        message = _("The group IDs in column “%(column)s” already give this. To ignore them, add --column id=")
        raise PlanningError(f"--value {field}: " + message % {"column": mapping.columns[Field.ID]})


def _add_meanings(mapping: ColumnMapping, meanings: Sequence[str]) -> None:
    for meaning in meanings:
        name, _colon, pair = meaning.partition(":")
        text, equals, stands_for = pair.rpartition("=")
        if not equals or name not in (Field.DEGREE, Field.CATEGORY):
            raise PlanningError(_("--meaning takes degree:TEXT=NAME or category:TEXT=NAME."))
        mapping.values.setdefault(Field(name), {})[text] = stands_for


def _add_leave_outs(mapping: ColumnMapping, table: Table, pairs: Sequence[str]) -> None:
    for pair in pairs:
        if "=" not in pair:
            raise PlanningError(_("--leave-out takes HEADER=VALUE."))
        # A header may itself hold an equals sign.
        header = next((header for header in table.headers if pair.startswith(f"{header}=")), pair.partition("=")[0])
        (spelled,) = fit_mapping(ColumnMapping(name_columns=[header]), table).name_columns
        mapping.leave_out.setdefault(spelled, []).append(pair[len(header) + 1 :].strip())


def unused_leave_outs(table: Table, mapping: ColumnMapping) -> list[str]:
    message = _("No row has “%(value)s” in column “%(column)s”, so that leaves nothing out.")
    present = {header: set(map(value_key, table.value_counts(header))) for header in mapping.leave_out}
    return [
        message % {"value": text, "column": header}
        for header, texts in mapping.leave_out.items()
        for text in texts
        if value_key(text) not in present[header]
    ]


def refuse_guesses(table: Table, mapping: ColumnMapping, doubts: dict[Field, list[str]], scheme: Scheme) -> None:
    """What the match page would ask."""
    if mapping.missing():
        return
    if doubts:
        lines = [_("These columns are not certain. Settle each with one of the flags below it.")]
        for field, headers in doubts.items():
            lines += [f"{field.label}:", *(f"  --column {quoted(f'{field}={header}')}" for header in [*headers, ""])]
        raise PlanningError("\n".join(lines))
    for field, texts in unexplained(table, mapping, scheme).items():
        header, example = mapping.columns[field], names_of(field, scheme)[0]
        question = _("What do these values of column “%(column)s” mean: %(values)s? Each must be one of: %(known)s.")
        words = {"column": header, "values": ", ".join(texts[:30]), "known": ", ".join(names_of(field, scheme))}
        raise PlanningError(
            "\n".join([
                question % words,
                _("Say it for each value, for all of those values, or for every row:"),
                f"  --meaning {quoted(f'{field}:{texts[0]}={example}')}",
                f"  --column {quoted(f'{field}={header}')} --value {quoted(f'{field}={example}')}",
                f"  --value {quoted(f'{field}={example}')}",
            ])
        )  # fmt: skip
