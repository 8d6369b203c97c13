"""Suggesting which columns name a section, identify it, and give its course's code."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from operator import itemgetter

from planning.domain.common.fields import Field
from planning.domain.common.folding import fold
from planning.domain.common.translation import gettext as _
from planning.importing.vocabulary.headers import Match, match_header, preference, with_clue
from planning.importing.vocabulary.mapping import ColumnMapping
from planning.importing.vocabulary.shapes import can_hold, is_flag, sample, share
from planning.tables.cells import Cell, cell_text, latin_digits
from planning.tables.table import Table

COURSE_CODE = r"[^\W\d_]{2,5}[-* ]?\d{2,4}[A-Za-z]{0,2}"
# Such as KIT-101-A, KIT*101*01, KIT 301-01 and 1211011_01.
_CODE_AND_SECTION = re.compile(rf"({COURSE_CODE}|\d{{5,9}})[-_*. ]([A-Za-z]?\d{{0,3}}[A-Za-z]{{0,2}}\d?)")
_SURELY_IDS = ("sectionid", "crn", "nrc", "classnbr")
_LISTING_HEADERS = {field.header for field in (Field.SECTION, Field.CAPACITY, Field.TOGETHER, Field.KEEP)}


def without_section(text: str) -> str:
    match = _CODE_AND_SECTION.fullmatch(latin_digits(text))
    return match[1] if match else text


def named(headers: Sequence[str], field: Field) -> list[str]:
    found = [header for header in headers if match_header(header, field) >= Match.SYNONYM]
    return sorted(found, key=lambda header: preference(header, field))


def _mostly(table: Table, header: str, pattern: str | re.Pattern[str]) -> bool:
    fits = re.compile(pattern).fullmatch
    return share(sample(table, header), lambda cell: fits(latin_digits(cell_text(cell)))) >= 0.8


def course_code_columns(table: Table) -> list[str]:
    """The columns that give the course: one of codes, or a subject and a number."""
    codes = [header for header in table.headers if match_header(header, Field.CODE) is Match.OWN]
    # Beside a subject and a number, a registrar's “Code” is of something else.
    if codes and not (with_clue(table.headers, "subject") and with_clue(table.headers, "number")):
        return codes[:1]
    subjects = with_clue(table.headers, "subject") or named(table.headers, Field.DEPARTMENT)
    numbers = [*with_clue(table.headers, "number"), *(header for header in table.headers if fold(header) == "course")]
    numbers = [header for header in numbers if _mostly(table, header, r"[A-Za-z]?\d{1,4}\w{0,2}")]
    if subjects and numbers and (with_clue(subjects, "subject") or _mostly(table, subjects[0], r"\w{2,5}")):
        return [subjects[0], numbers[0]]
    like_codes = (header for header in _name_headers(table) if _mostly(table, header, COURSE_CODE))
    return named(table.headers, Field.CODE)[:1] or next(([header] for header in like_codes), [])


def _name_headers(table: Table) -> list[str]:
    return [*named(table.headers, Field.NAME), *with_clue(table.headers, "number")]


def agreement(table: Table, key_headers: Sequence[str], other_headers: Sequence[str]) -> float:
    """Among the keys that several rows share, the share whose rows also agree in the other columns."""
    key, other = (itemgetter(*map(table.headers.index, headers)) for headers in (key_headers, other_headers))
    first = table.headers.index(key_headers[0])
    rows = [cells for cells in table.rows.values() if cells[first] != ""]
    shared = {found for found, count in Counter(map(key, rows)).items() if count > 1}
    seen: dict[object, set[object]] = defaultdict(set)
    for cells in rows:
        if key(cells) in shared:
            seen[key(cells)].add(other(cells))
    return sum(len(found) == 1 for found in seen.values()) / len(seen) if seen else 1


def section_columns(table: Table, columns: Mapping[Field, str]) -> list[str]:
    for headers in _possible_ids(table, columns):
        if fold(headers[0]) in _SURELY_IDS:
            return headers
        same = [*with_clue(table.headers, "title")[:1], *filter(None, [columns.get(Field.STUDENTS)])]
        if same and agreement(table, [*headers, *filter(None, [columns.get(Field.TERM)])], same) >= 0.8:
            return headers
    return []


def _possible_ids(table: Table, columns: Mapping[Field, str]) -> Iterator[list[str]]:
    spare = [header for header in table.headers if header not in columns.values()]
    yield from ([header] for header in named(spare, Field.SECTION))
    meets = Field.DAYS in columns or Field.TIME in columns
    numbers = with_clue(spare, "section_number")
    if meets or numbers:
        yield from ([header] for header in spare if fold(header) == "id")
    for header in _name_headers(table):
        # Under our own header, and with no meetings, two rows of one name stay two classes.
        if (meets or match_header(header, Field.NAME) is not Match.OWN) and _mostly(table, header, _CODE_AND_SECTION):
            yield [header]
    if numbers and (code := course_code_columns(table)):
        yield [*code, numbers[0]]
        if Field.KIND in columns:
            yield [*code, numbers[0], columns[Field.KIND]]


def code_columns(table: Table, columns: Mapping[Field, str], section: list[str]) -> list[str]:
    code = course_code_columns(table)
    if code and match_header(code[0], Field.CODE) is Match.OWN:
        return code
    if not code and len(section) == 1 and _mostly(table, section[0], _CODE_AND_SECTION):
        code = section
    # A laboratory cannot join a lecture, nor one campus another.
    apart = [*filter(None, [columns.get(Field.KIND)]), *with_clue(table.headers, "audience")]
    return [*code, *(header for header in apart if len(table.samples(header, 2)) > 1)] if code else []


def name_columns(table: Table, columns: Mapping[Field, str], section: list[str]) -> list[str]:
    spare = [header for header in table.headers if header not in columns.values()]
    code = course_code_columns(table)
    parts = {*named(spare, Field.NAME), *with_clue(spare, "title"), *code}
    parts |= {header for header in section if len(section) > 1 or _mostly(table, header, _CODE_AND_SECTION)}
    if len(code) > 1:
        parts -= set(named(spare, Field.CODE))
    parts |= set(with_clue(spare, "section_number")[:1] if code else ())
    if len(parts) > 1:
        parts -= {header for header in parts if fold(header) in _SURELY_IDS}
    if Field.NAME.header in parts and code == [Field.CODE.header] and _is_our_listing(table):
        parts.remove(Field.CODE.header)
    titles = with_clue(spare, "title") if len(code) > 1 else []
    found = [header for header in table.headers if header in parts and header != columns.get(Field.KIND)]
    return sorted(found, key=lambda header: header in titles and header not in code)


def _is_our_listing(table: Table) -> bool:
    """Whether cvpweb exported the file. Its `Code` tells which sections can merge, and is no part of the name."""
    codes = table.column(Field.CODE.header)
    return not _LISTING_HEADERS.isdisjoint(table.headers) or len(set(codes)) < len(codes)


def unread_listing(table: Table, mapping: ColumnMapping) -> list[str]:
    """Warnings for a mapping that ignores what the listing says of its sections, as any of format 1 does."""
    warnings = []
    spare = [header for header in table.headers if header not in mapping.columns.values()]
    if Field.TERM not in mapping.columns:
        message = _("Column “%(column)s” has several terms, and they are all planned as one semester.")
        mixed = [header for header in named(spare, Field.TERM) if len(table.samples(header, 2)) > 1]
        warnings += [message % {"column": header} for header in mixed[:1] if header not in mapping.leave_out]
    if Field.TOGETHER not in mapping.columns:
        message = _("Column “%(column)s” says that some sections are taught together, but each is planned alone.")
        shared = [header for header in named(spare, Field.TOGETHER) if can_hold(table, header, Field.TOGETHER)]
        warnings += [message % {"column": header} for header in shared[:1] if _has_more_than_flags(table, header)]
    if not mapping.section_columns:
        meetings = {field: found[0] for field in (Field.DAYS, Field.TIME) if (found := named(spare, field))}
        headers = section_columns(table, meetings | mapping.columns)
        keys = [key for key in zip(*map(table.column, headers), strict=True) if any(key)]
        if len(set(keys)) < len(keys):
            message = _("Rows repeat the same %(columns)s, so they may be meetings of one section. "
                        "Each is planned as a class of its own.")  # fmt: skip
            warnings.append(message % {"columns": " + ".join(f"“{header}”" for header in headers)})
    return warnings


def _has_more_than_flags(table: Table, header: str) -> bool:
    cells: set[Cell] = set(table.column(header))
    return any(text and not is_flag(text) for text in map(cell_text, cells))
