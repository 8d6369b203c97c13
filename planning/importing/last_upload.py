"""What a person saw and accepted in one file, and how a later file departs from it."""

from collections.abc import Iterable, Iterator
from dataclasses import asdict, dataclass, replace
from typing import Any, Self

from planning.domain.common.errors import PlanningError
from planning.domain.common.fields import Field
from planning.domain.common.folding import fold
from planning.domain.common.money import format_number
from planning.domain.common.translation import gettext as _
from planning.domain.model.scheme import Scheme
from planning.importing.columns.matching import header_signature
from planning.importing.sections.cell_values import recognise_choice
from planning.importing.sections.evidence.terms import reads_as_term
from planning.importing.vocabulary.mapping import CHOICE_FIELDS, ColumnMapping
from planning.importing.vocabulary.reading import ListingReading
from planning.tables.problems import shorten
from planning.tables.table import Table

_LAST_SECTIONS = 3
_MOST_NAMED = 5
# A column with more values than this holds names, of which new ones come all the time.
_MOST_KINDS = 100


@dataclass(frozen=True)
class AcceptedUpload:
    """Stored as JSON. A column is known by its folded header, which a change of case leaves alone."""

    headers: list[str]
    rows: int
    filled: list[str]  # The matched columns that had a value in most rows.
    values: dict[str, list[str]]  # Of the columns whose texts were given a meaning.
    last_sections: list[str]
    ends_with_line_break: bool
    currency: str
    warnings: int
    individual_study: list[str]  # The values that were proposed as such, and kept in.

    @classmethod
    def of(
        cls,
        content: bytes,
        table: Table,
        mapping: ColumnMapping,
        reading: ListingReading,
        proposed: Iterable[str],
    ) -> Self:
        """`proposed` are the columns by which it was suggested to leave rows out, whether or not that was done."""
        counts = {header: table.value_counts(header) for header in [*_decisive_headers(table, mapping), *proposed]}
        return cls(
            headers=table.headers,
            rows=len(table.rows),
            filled=[_key(header) for header in mapping.headers if _filled(table, header) * 2 > len(table.rows)],
            values={_key(header): sorted(map(_key, texts)) for header, texts in counts.items()},
            last_sections=[reading.sections[row].key for row in sorted(reading.sections)[-_LAST_SECTIONS:]],
            ends_with_line_break=_ends_with_line_break(content, table),
            currency=reading.currency,
            warnings=len(reading.warnings),
            individual_study=reading.individual_study.values if reading.individual_study else [],
        )

    def to_json(self) -> dict[str, Any]:
        return asdict(self)

    def followed_by(self, later: Self) -> Self:
        """What a person accepted stays accepted, although a file in between lacks it."""
        return replace(
            later,
            values=self.values
            | {key: sorted({*texts, *self.values.get(key, ())}) for key, texts in later.values.items()},
            currency=later.currency or self.currency,
            warnings=self.warnings,
            individual_study=self.individual_study,
        )

    def has_seen(self, header: str) -> bool:
        """Whether a person has already decided what this column's texts mean."""
        return _key(header) in self.values

    def check_headers(self, table: Table) -> None:
        if header_signature(table.headers) == header_signature(self.headers):
            return
        sentences = [_("The file has other columns than the last upload.")]
        for message, headers, others in (
            (_("Missing: %(columns)s."), self.headers, table.headers),
            (_("New: %(columns)s."), table.headers, self.headers),
        ):
            if odd := [header for header in headers if _key(header) not in map(_key, others)]:
                sentences.append(message % {"columns": quoted(odd)})
        raise PlanningError(" ".join(sentences))

    def departures(
        self, content: bytes, table: Table, mapping: ColumnMapping, reading: ListingReading, scheme: Scheme
    ) -> Iterator[str]:
        """What reads without a problem, but only a person can tell to be right."""
        if self.ends_with_line_break and not _ends_with_line_break(content, table):
            yield _("The file ends without a line break, unlike the last upload, so its last row may be cut short.")
        keys = {section.key for section in reading.sections.values()}
        if len(table.rows) < self.rows and keys.isdisjoint(self.last_sections):
            message = _("The file has %(now)s rows, not %(then)s, and the last ones are gone, so it may be cut short.")
            yield message % {"now": format_number(len(table.rows)), "then": format_number(self.rows)}
        for header in dict.fromkeys(mapping.headers):
            if _key(header) in self.filled and not _filled(table, header):
                yield _("Column “%(column)s” is empty, but was filled in the last upload.") % {"column": header}
        for header in _decisive_headers(table, mapping):
            if new := self._new_values(table, mapping, header, scheme):
                message = _("Column “%(column)s” has values that the last upload did not: %(values)s.")
                yield message % {"column": header, "values": quoted(new)}
        study = reading.individual_study
        if study and (new := [text for text in study.values if text not in self.individual_study]):
            message = _("These values of column “%(column)s” look like individual study: %(values)s.")
            yield message % {"column": study.column, "values": quoted(new)}
        if reading.currency and self.currency and reading.currency != self.currency:
            message = _("The amounts are in %(now)s, but those of the last upload were in %(then)s.")
            yield message % {"now": reading.currency, "then": self.currency}
        if len(reading.warnings) > self.warnings:
            message = _("The file gives more warnings than the last upload: %(warnings)s")
            yield message % {"warnings": " ".join(reading.warnings)}

    def _new_values(self, table: Table, mapping: ColumnMapping, header: str, scheme: Scheme) -> list[str]:
        """They would take a value for all, or stay in, without anyone having said so."""
        fields = _choice_fields(mapping, header)
        known = set(self.values.get(_key(header), ()))
        if not self.has_seen(header) or (not fields and len(known) > _MOST_KINDS):
            return []
        known.update(map(_key, mapping.leave_out.get(header, ())))
        new = [text for text in table.value_counts(header) if _key(text) not in known]
        if header in mapping.leave_out or not fields:
            return new
        return [text for text in new if not all(recognise_choice(field, text, header, scheme) for field in fields)]


def _key(text: str) -> str:
    return fold(text) or text


def quoted(texts: list[str]) -> str:
    named = [f"“{shorten(text)}”" for text in texts[:_MOST_NAMED]]
    return ", ".join(named + ["…"] * (len(texts) > _MOST_NAMED))


def _choice_fields(mapping: ColumnMapping, header: str) -> list[Field]:
    """Without a value for all, an unknown text is a problem of its row anyway."""
    return [field for field in CHOICE_FIELDS if mapping.columns.get(field) == header and field in mapping.defaults]


def _decisive_headers(table: Table, mapping: ColumnMapping) -> list[str]:
    chosen = (header for header in mapping.columns.values() if _choice_fields(mapping, header))
    # A file of one term was never asked which.
    term = [] if mapping.options.term or Field.TERM not in mapping.columns else [mapping.columns[Field.TERM]]
    if Field.TERM not in mapping.columns:
        term = [header for header in table.headers if header not in mapping.headers and _names_one_term(table, header)]
    kinds = (header for header in mapping.leave_out if header not in mapping.name_columns)
    return list(dict.fromkeys([*chosen, *term, *kinds]))


def _names_one_term(table: Table, header: str) -> bool:
    texts = table.samples(header, 2)
    return len(texts) == 1 and reads_as_term(texts[0])


def _filled(table: Table, header: str) -> int:
    cells = table.column(header)
    return len(cells) - cells.count("")


def _ends_with_line_break(content: bytes, table: Table) -> bool:
    """A workbook that is cut short does not open at all. The zero bytes are those of UTF-16."""
    return not table.delimiter or content[-8:].rstrip(b"\0").endswith((b"\n", b"\r"))
