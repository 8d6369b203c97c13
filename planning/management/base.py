"""What the commands share: plain errors, the flags that settle how a file is read, and text tables."""

import json
from argparse import ArgumentParser
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.db import DatabaseError

from planning.domain.common.errors import PlanningError
from planning.domain.common.fields import Field
from planning.domain.common.money import MINUS
from planning.domain.common.translation import gettext as _
from planning.importing.vocabulary.findings import Answer, Finding, FindingQuestion
from planning.importing.vocabulary.mapping import OPTION_CHOICES
from planning.tables.limits import MAX_BYTES, check_bytes
from planning.tables.problems import AmbiguityError
from planning.tables.table import ReadOptions


class PlainCommand(BaseCommand):
    """Ends with a message, never a traceback, on anything that the user can mend."""

    requires_system_checks: list[str] = []
    suppressed_base_arguments = {
        "--version", "--verbosity", "--settings", "--pythonpath", "--traceback", "--no-color", "--force-color",
    }  # fmt: skip

    def execute(self, *args: Any, **options: Any) -> Any:
        try:
            return super().execute(*args, **options)
        except PlanningError as error:
            raise CommandError(str(error)) from None
        except DatabaseError as error:
            raise CommandError(_("The database cannot be used: %(reason)s") % {"reason": error}) from None

    def notify(self, notices: Sequence[str]) -> None:
        for notice in notices:
            self.stderr.write(_("Note: %(notice)s") % {"notice": notice}, style_func=str)

    def say(self, *lines: str) -> None:
        self.stdout.write("\n".join(lines).replace(MINUS, "-").replace("\N{NO-BREAK SPACE}", " "))


def add_reading_flags(parser: ArgumentParser) -> None:
    flags = parser.add_argument_group(_("settling how a file is read"))
    flags.add_argument(
        "--sheet", metavar="NAME", action="append", help=_("the workbook's sheet; several are read as one list")
    )
    flags.add_argument("--encoding", metavar="NAME", help=_("the text encoding, such as windows-1256"))
    flags.add_argument("--header-row", metavar="N", help=_("the row that holds the headers"))
    flags.add_argument(
        "--decimal", choices=OPTION_CHOICES["decimal"], help=_("the decimal mark, where cells leave it open")
    )
    for name, about in (
        ("hidden_rows", _("what to do with rows that are hidden or filtered out")),
        ("hidden_columns", _("what to do with hidden columns")),
        ("rows_above", _("what to do with rows above the header that look like records")),
    ):
        flags.add_argument(_flag(name), choices=OPTION_CHOICES[name], help=about)
    flags.add_argument(
        "--keep-row",
        metavar="[SHEET!]N",
        dest="keep_rows",
        action="append",
        help=_("read this row as a record, although it looks like a title, a total or a note"),
    )


def _flag(option: str) -> str:
    return "--" + option.replace("_", "-")


def reading_options(options: dict[str, Any], base: ReadOptions) -> ReadOptions:
    given = {field.name: options[field.name] for field in fields(base) if options.get(field.name)}
    return replace(
        base, **{name: value if isinstance(value, str) else "\n".join(value) for name, value in given.items()}
    )


def side_file_options(options: dict[str, Any], sheet: str | Sequence[str] | None) -> ReadOptions:
    """For bounds or teachers: the flags that name a row or a sheet are about the courses."""
    return reading_options(options | {"sheet": sheet, "header_row": "", "keep_rows": ""}, ReadOptions())


@contextmanager
def naming(place: str, sheet_flag: str = "--sheet") -> Iterator[None]:
    """Put the file or flag before an error's message and, after a question, the flags that answer it."""
    try:
        yield
    except FindingQuestion as error:
        answers = [f"  {answer_flags(answer)}    {answer.outcome}" for answer in error.finding.answers]
        lines = [f"{place}: {error}", *example_lines(error.finding), _("Add one of:"), *answers]
        raise PlanningError("\n".join(lines)) from None
    except AmbiguityError as error:
        flag = sheet_flag if error.option == "sheet" else _flag(error.option)
        answers = [
            f"  {flag} {quoted(value)}" + ("" if label == value else f"    {label}")
            for value, label in error.choices.items()
        ]
        advice = _("Add one or more of:") if error.several else _("Add one of:")
        raise PlanningError("\n".join([f"{place}: {error}", advice, *answers])) from None
    except PlanningError as error:
        raise PlanningError(f"{place}: {error}") from None


def answer_flags(answer: Answer) -> str:
    if answer.field is Field.STATUS:
        return f"{'--keep-in' if answer.declines else '--leave-out'} {quoted(f'{answer.headers[0]}={answer.value}')}"
    headers = [""] if answer.declines else answer.headers
    return " ".join(f"--column {quoted(f'{answer.field}={header}')}" for header in headers)


def example_lines(finding: Finding) -> list[str]:
    rows = [[_("Row"), *finding.headers], *([str(number), *texts] for number, texts in finding.examples.items())]
    return [f"    {line}" for line in text_table(rows, len(rows[0]))]


def quoted(text: str) -> str:
    return text if text.replace("-", "").replace("=", "").isalnum() else f'"{text}"'


def read_start(path: str, size: int) -> bytes:
    try:
        with Path(path).open("rb") as file:
            return file.read(size)
    except OSError as error:
        raise PlanningError(_("The file cannot be opened: %(reason)s.") % {"reason": error.strerror}) from None


def read_bytes(path: str) -> bytes:
    data = read_start(path, MAX_BYTES + 1)
    check_bytes(len(data))
    return data


def read_json(path: str) -> Any:
    try:
        return json.loads(read_bytes(path))
    except (ValueError, RecursionError) as error:
        raise PlanningError(_("This is not valid JSON: %(reason)s.") % {"reason": error}) from None


def text_table(rows: Sequence[Sequence[object]], left_columns: int = 1) -> list[str]:
    """The first row is the header. Columns after `left_columns` are aligned right."""
    texts = [[str(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*texts, strict=True)]
    texts.insert(1, ["-" * width for width in widths])
    return [
        "  ".join(
            cell.ljust(width) if index < left_columns else cell.rjust(width)
            for index, (cell, width) in enumerate(zip(row, widths, strict=True))
        ).rstrip()
        for row in texts
    ]
