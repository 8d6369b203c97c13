"""Finding a code that may mean cancelled: a usual mark, or one that goes with having no teacher or room."""

from collections import Counter
from collections.abc import Iterator

from planning.domain.common.fields import Field
from planning.domain.common.folding import fold, words
from planning.domain.common.translation import gettext as _
from planning.domain.model.teachers import is_named
from planning.importing.sections.evidence.profiles import Shape
from planning.importing.sections.evidence.records import Records
from planning.importing.vocabulary.cancellations import says_cancelled
from planning.importing.vocabulary.findings import Answer, Finding
from planning.importing.vocabulary.headers import match_header
from planning.importing.vocabulary.mapping import kept_in

_MOST_CODES = 6
_LONGEST_CODE = 12
_MARKS = set(words("x xx cx can cnc cncl cnl"))
_STATUS_LETTERS = set("acxistpohrfw")
# Kinds and ways of teaching that rightly have no room, or no teacher yet.
_NO_STATUS = set(
    words(
        "online onl on ol web www net remote rem virtual distance dl de async asy sync hybrid hyb ind is indep "
        "lab lec dis rec tut sem int ths thesis prac field off tba true"
    )
)


def find_cancelled(records: Records) -> Finding | None:
    kept = set(records.mapping.declined)
    for header in records.shaped(records.spare, Shape.LABEL, Shape.TEXT, Shape.NUMBER, Shape.DAYS):
        if records.profile(header).distinct > _MOST_CODES:
            continue
        counts = Counter(records.texts(header))
        for value in (value for value in counts if value and kept_in(header, value) not in kept):
            if len(counts) > 1 and (statement := _evidence(records, header, value, counts)):
                return _finding(records, statement, header, value)
    return None


def _evidence(records: Records, header: str, value: str, counts: Counter[str]) -> str:
    words = {"column": header, "value": value}
    if _is_usual_mark(header, value, counts):
        return _("Column “%(column)s” has “%(value)s”, which is a usual mark for a cancelled section.") % words
    short = all(len(text) <= (1 if text.isdigit() else _LONGEST_CODE) for text in counts)
    if not short or counts[value] > len(records) / 2 or fold(value) in _NO_STATUS:
        return ""
    if records.profile(header).shape is Shape.DAYS or any(header in columns for columns in records.course_columns()):
        return ""
    # One row, or a digit that may be a count, needs both the teacher and the room to be missing.
    slight = counts[value] == 1 or (value.isdigit() and not counts.keys() <= {"0", "1"})
    if slight and (len(counts) > 3 or Field.TEACHER not in records.mapping.columns):
        return ""
    if len(lacking := list(_lacking(records, header, value))) > slight:
        message = _("Sections with “%(value)s” in column “%(column)s” have nothing in column “%(other)s”, "
                    "unlike the others.")  # fmt: skip
        return message % {**words, "other": lacking[0]}
    return ""


def _is_usual_mark(header: str, value: str, counts: Counter[str]) -> bool:
    if says_cancelled(value) and len(value.split()) <= 2:
        return True
    codes, mark = set(map(fold, counts)), fold(value)
    is_status = bool(match_header(header, Field.STATUS)) or "stat" in words(header)
    # An X beside empty cells is a tick, and A, B, C are sections or grades.
    lettered = {code for code in codes if len(code) == 1} <= _STATUS_LETTERS
    if mark in _MARKS:
        return is_status or ("" not in codes and lettered and all(len(code) <= _LONGEST_CODE for code in codes))
    # Beside O for open, C is closed, which means full.
    return mark == "c" and "a" in codes and "o" not in codes and lettered and all(len(code) == 1 for code in codes)


def _lacking(records: Records, header: str, value: str) -> Iterator[str]:
    """The columns of teachers or rooms that are empty just where this value stands."""
    columns = records.mapping.columns
    marked = [text == value for text in records.texts(header)]

    def shares_empty(other: str) -> tuple[float, float]:
        texts = records.texts(other)
        named = {text: is_named(text) for text in set(texts)}
        counts = Counter(zip(marked, map(named.get, texts), strict=True))
        own, rest = (counts[is_marked, False] / marked.count(is_marked) for is_marked in (True, False))
        return own, rest

    unknown = [
        other
        for other in records.shaped(records.spare, Shape.TEXT)
        if other != header and records.profile(other).distinct > 2
    ]
    teachers = [columns[Field.TEACHER]] if Field.TEACHER in columns else unknown[:_MOST_CODES]
    # Online and individual study have no room either, but then they have no time.
    timeless = any(shares_empty(other)[0] > 0.5 for other in records.time_columns)
    no_teacher = Field.TEACHER in columns and shares_empty(columns[Field.TEACHER])[0] >= 0.9
    rooms = [columns[Field.ROOM]] if Field.ROOM in columns and (no_teacher or not timeless) else []
    # Most sections that lack it must have the value, or “Staff” in a few rows would be enough.
    most = min(0.25, 0.5 * marked.count(True) / marked.count(False))
    empty = [other for other in [*teachers, *rooms] if (found := shares_empty(other))[0] >= 0.9 and found[1] <= most]
    # An unknown column that is empty along with the times may be the room. The teacher must then be missing too.
    if Field.TEACHER in columns or not timeless or len(empty) == len(teachers) or len(empty) > 1:
        yield from empty


def _finding(records: Records, statement: str, header: str, value: str) -> Finding:
    texts = records.texts(header)
    marked = records.smallest([at] for at, text in enumerate(texts) if text == value)
    other = next(at for at, text in enumerate(texts) if text != value)
    teacher = filter(None, map(records.mapping.columns.get, (Field.TEACHER, Field.ROOM)))
    return Finding(
        statement,
        _("Are those sections cancelled?"),
        (
            Answer(_("Cancelled, so left out"), Field.STATUS, (header,), value),
            Answer(_("They run"), Field.STATUS, (header,), value, declines=True),
        ),
        *records.examples([*marked, other], [header, *teacher]),
    )
