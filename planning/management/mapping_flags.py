"""From the flags that say how a listing is read to a column mapping."""

from argparse import ArgumentParser
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from planning.domain.common.errors import PlanningError
from planning.domain.common.fields import Field
from planning.domain.common.translation import gettext as _
from planning.domain.model.scheme import Scheme
from planning.importing.columns.categories import unexplained
from planning.importing.columns.matching import fit_mapping, suggest_mapping
from planning.importing.sections.cell_values import names_of
from planning.importing.vocabulary.amounts import forget_stated_basis, take_stated_basis
from planning.importing.vocabulary.headers import COURSE_FIELDS, FOUND_FIELDS
from planning.importing.vocabulary.mapping import OPTION_CHOICES, ColumnMapping, Joining, WageBasis, kept_in
from planning.importing.vocabulary.reading import ListingReading
from planning.management.base import answer_flags, example_lines, quoted
from planning.tables.cells import value_key
from planning.tables.table import ReadOptions, Table

_FIELDS = (*COURSE_FIELDS, *FOUND_FIELDS)


def add_listing_flags(parser: ArgumentParser) -> None:
    add = parser.add_argument_group(_("reading a registrar's listing")).add_argument
    repeated: dict[str, Any] = {"action": "append", "default": []}
    add("--column", metavar="FIELD=HEADER", help=_("match a column; no header means none"), **repeated)
    add("--value", metavar="FIELD=VALUE", help=_("one value for all; beside --column, for the rest"), **repeated)
    add("--meaning", metavar="FIELD:TEXT=NAME", help=_("the degree or category that a text stands for"), **repeated)
    add("--leave-out", metavar="HEADER=VALUE", help=_("leave out the rows with this value"), **repeated)
    add("--keep-in", metavar="HEADER=VALUE", help=_("this value does not mean cancelled"), **repeated)
    add("--leave-out-individual", action="store_true", help=_("leave out what is proposed as individual study"))
    add("--leave-out-repeats", action="store_true", help=_("leave out rows that repeat an earlier one exactly"))
    add("--term", metavar="VALUE|all", help=_("the term to plan"))
    add("--join", choices=[way.value for way in Joining], help=_("which sections become one class (default declared)"))
    add("--seats", choices=OPTION_CHOICES["seats"], help=_("whether 3, or the 3 of 3 / 20, is free or taken seats"))
    add("--counts", choices=OPTION_CHOICES["counts"], help=_("whose students the sections of one class show"))
    add("--wage-basis", choices=[basis.value for basis in WageBasis], help=_("what a wage is for"))
    add("--teachers", metavar="FILE", help=_("a list of teachers with their degrees, wages or least units"))
    add("--skip-problems", action="store_true", help=_("leave out the rows that have problems"))
    add("--date-order", choices=OPTION_CHOICES["date_order"], help=_("how Excel read IDs that it made dates"))
    add("--overhead-in", choices=OPTION_CHOICES["overhead_in"], help=_("what overheads without a percent sign are"))


def _by_field(pairs: Sequence[str], usage: str) -> Iterator[tuple[Field, str]]:
    for pair in pairs:
        name, equals, text = pair.partition("=")
        if not equals or name.strip().lower() not in _FIELDS:
            raise PlanningError(usage % {"fields": ", ".join(_FIELDS)})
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
    for header, text in _pairs(table, options, "leave_out"):
        mapping.leave_out.setdefault(header, []).append(text)
    mapping.declined = [*mapping.declined, *(kept_in(*pair) for pair in _pairs(table, options, "keep_in"))]
    if options.get("join") == Joining.DECLARED and Field.CLASS_TOTAL not in named:
        _set_columns(mapping, Field.CLASS_TOTAL, [""])
    return mapping, doubts


def refuse_idle_flags(table: Table, reading: ListingReading, options: dict[str, Any]) -> None:
    """A flag that cannot do its work must not pass in silence."""
    mapping = reading.mapping
    if options.get("term") not in (None, "all") and Field.TERM not in mapping.columns:
        raise PlanningError(_("--term needs a column of terms. Name it with --column term=HEADER."))
    # With no column left that could hold the meetings, a note is enough.
    if reading.nothing_to_join and Field.TOGETHER not in mapping.columns and set(table.headers) - {*mapping.headers}:
        advice = _("Name each with --column FIELD=HEADER (teacher, days, time, room), or drop --join meetings.")
        raise PlanningError(f"{reading.nothing_to_join}\n{advice}")


def describe_findings(reading: ListingReading) -> Iterator[str]:
    for finding in reading.findings:
        taken, refused = finding.answers[0], finding.answers[-1]
        message = _("%(statement)s It was read so. %(taken)s. %(refused)s; for that, add %(flags)s")
        words = {"taken": taken.outcome, "refused": refused.outcome, "flags": answer_flags(refused)}
        yield "\n".join([message % {"statement": finding.statement, **words}, *example_lines(finding)])


def _set_columns(mapping: ColumnMapping, field: Field, headers: list[str]) -> None:
    if not any(headers):
        mapping.declined = [*mapping.declined, field.value]
    if field is Field.TERM and len(headers) == 2 and all(headers):
        mapping.columns |= dict(zip((Field.TERM, Field.YEAR), headers, strict=True))
    elif field is Field.NAME:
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


def _pairs(table: Table, options: dict[str, Any], name: str) -> Iterator[tuple[str, str]]:
    for pair in options.get(name, ()):
        if "=" not in pair:
            raise PlanningError(_("%(flag)s takes HEADER=VALUE.") % {"flag": "--" + name.replace("_", "-")})
        # A header may itself hold an equals sign.
        header = next((header for header in table.headers if pair.startswith(f"{header}=")), pair.partition("=")[0])
        (spelled,) = fit_mapping(ColumnMapping(name_columns=[header]), table).name_columns
        yield spelled, pair[len(header) + 1 :].strip()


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
