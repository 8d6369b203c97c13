"""The headers by which each field is recognised."""

from collections.abc import Iterable
from enum import IntEnum
from functools import lru_cache

from planning.domain.fields import Field
from planning.domain.names import fold, words
from planning.tables.cells import Cell

COURSE_FIELDS = tuple(Field)[: list(Field).index(Field.STATUS)]
BOUNDS_FIELDS = (Field.ID, Field.BAND, Field.DEGREE, Field.CATEGORY, Field.LOWER, Field.UPPER)

_HEADERS = {
    Field.NAME: "Course|course name|course title|title|name|course code|code|course id|subject|subj|#|section|sec|crn"
    "|class|module|درس|نام درس|عنوان درس|کد درس|شماره درس|شماره و گروه درس",
    Field.TEACHER: "Teacher|teacher name|instructor|instructor name|lecturer|professor|استاد|نام استاد|مدرس|نام مدرس",
    Field.UNITS: "Units|unit|credits|credit|credit hours|credit units|course units|cr hr|cr|ects|total units"
    "|واحد|واحدها|واحد درس|واحد درسی|کل|کل واحد",
    Field.STUDENTS: "Students|student|enrolled|enrolment|enrollment|enrolled students|students enrolled|registered"
    "|headcount|enrl|ثبت نام شده|ثبت نام|ثبت نامی|دانشجو|دانشجویان|نفرات",
    Field.BAND: "CSC|size band|band|class size band|بازه|بازه دانشجو",
    Field.DEGREE: "TD|degree|teacher degree|teachers degree|instructor degree|qualification"
    "|مدرک|مدرک استاد|مدرک مدرس|مدرک تحصیلی",
    Field.CATEGORY: "CC|category|course category|course type|type|نوع درس|نوع|دسته|دسته درس|دسته بندی",
    Field.ID: "ID|group id|group|ijk|شناسه|شناسه گروه|گروه|کد گروه",
    Field.SESSIONS: "Sessions|session|approved sessions|minimum sessions|min sessions|meetings|جلسات|جلسه|جلسات مصوب",
    Field.FEE: "Fee|fees|tuition|tuition fee|price|variable fee|unit fee|شهریه|شهریه متغیر|شهریه واحد",
    Field.FEE_BASIS: "Fee basis|fee unit|tuition unit|tuition basis|مبنای شهریه",
    Field.WAGE: "Wage|wages|pay|pay rate|salary|teacher wage|teachers wage|teacher pay|حق التدریس|دستمزد|حق الزحمه",
    Field.OVERHEAD: "Overhead|overheads|overhead share|overhead rate|overhead cost|سربار|هزینه سربار|سهم سربار|بالاسری",
    Field.STATUS: "Status|state|course status|وضعیت|وضعیت درس",
    Field.LOWER: "Lower|lower bound|min|minimum|minimum sessions|min sessions|at least|حداقل|حداقل جلسات|کران پایین"
    "|حد پایین",
    Field.UPPER: "Upper|upper bound|max|maximum|maximum sessions|max sessions|at most|حداکثر|حداکثر جلسات|کران بالا"
    "|حد بالا",
}
_SYNONYMS = {field: {fold(name) or name for name in names.split("|")} for field, names in _HEADERS.items()}

# These add nothing to a header's meaning.
_FILLERS = set(words("no num number of the in count i j k percent pct irr usd eur gbp rial rials toman tomans"))
_FILLERS |= set(words("تعداد درصد ریال تومان به"))
_USUAL_BASIS = {
    Field.FEE: ("per student", "per course unit", "per unit", "per credit", "هر واحد"),
    Field.WAGE: ("per unit per session", "per credit per session", "per course unit", "per unit", "هر واحد"),
}
# A header with one of these words may be the field, unless it also has one of _MISLEADING.
_KEYWORDS = {
    Field.UNITS: "units credits",
    Field.STUDENTS: "students enrolled enrolment enrollment دانشجویان",
    Field.SESSIONS: "sessions جلسات",
    Field.FEE: "fee tuition شهریه",
    Field.WAGE: "wage wages salary التدریس دستمزد",
    Field.OVERHEAD: "overhead سربار",
    Field.DEGREE: "degree مدرک",
    Field.CATEGORY: "category",
}
_MISLEADING = set(
    words("capacity cap max maximum limit size seats wait waiting waitlist nonresident ظرفیت حداکثر انتظار")
)


class Match(IntEnum):
    NONE = 0
    POSSIBLE = 1  # Suggested, but never taken without the user's word.
    SYNONYM = 2
    OWN = 3


@lru_cache(maxsize=8192)
def match_header(header: str, field: Field) -> Match:
    parts = words(header)
    if "".join(parts) == fold(field.header):
        return Match.OWN
    spaced = " ".join(parts)
    for phrase in _USUAL_BASIS.get(field, ()):
        spaced = spaced.replace(phrase, "")
    bare = "".join(word for word in spaced.split() if word not in _FILLERS)
    if {"".join(parts) or header.strip(), bare} & _SYNONYMS.get(field, set()):
        return Match.SYNONYM
    if set(parts) & set(_KEYWORDS.get(field, "").split()) and not set(parts) & _MISLEADING:
        return Match.POSSIBLE
    return Match.NONE


_LONGEST_HEADER = 80


def count_known_headers(row: Iterable[Cell]) -> int:
    """How many different fields a row's cells name."""
    texts = [cell for cell in row if isinstance(cell, str) and 0 < len(cell) <= _LONGEST_HEADER and not cell.isdigit()]
    return len({field for text in texts for field in _fields_named(text)})


@lru_cache(maxsize=8192)
def _fields_named(text: str) -> tuple[Field, ...]:
    return tuple(field for field in _HEADERS if match_header(text, field) >= Match.SYNONYM)[:1]
