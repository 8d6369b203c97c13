"""The headers by which each field is recognised."""

import re
from collections.abc import Iterable
from enum import IntEnum
from functools import lru_cache

from planning.domain.common.fields import Field
from planning.domain.common.folding import fold, words
from planning.domain.common.translation import originals
from planning.importing.vocabulary.languages import in_other_languages
from planning.tables.cells import header_key
from planning.tables.measures import measure_of
from planning.tables.structure.headings import STACKED, TOTAL_WORDS

MEETING_FIELDS = (Field.DAYS, Field.TIME, Field.END, Field.BUILDING, Field.ROOM, Field.DATES, Field.LAST_DAY)
POLICY_FIELDS = (Field.LEVEL, Field.CONTRACT, Field.RESTRICTION)
# What a listing may say of its sections. None of it is needed.
LISTING_FIELDS = (
    Field.TERM, Field.TOGETHER, Field.CAPACITY, Field.DEPARTMENT, Field.KIND, Field.KEEP, *MEETING_FIELDS,
    *POLICY_FIELDS,
)  # fmt: skip
# No header is trusted for these: they are found by their values, or named by the user.
FOUND_FIELDS = (Field.YEAR, Field.CLASS_TOTAL)
CLASS_FIELDS = tuple(Field)[: list(Field).index(Field.STATUS)]
COURSE_FIELDS = (*CLASS_FIELDS, Field.SECTION, Field.CODE, *LISTING_FIELDS)
BOUNDS_FIELDS = (Field.ID, Field.BAND, Field.DEGREE, Field.CATEGORY, Field.LOWER, Field.UPPER)

# Among a listing's synonyms, the earlier is preferred.
_HEADERS = {
    Field.NAME: "Course|course name|course title|title|name|course code|code|course id|subject|subj|#|section|sec|crn"
    "|class|module|long title|short title|descr|section name|asignatura|nombre|materia|sigla"
    "|درس|نام درس|عنوان درس|کد درس|شماره درس|شماره و گروه درس",
    Field.TEACHER: "Teacher|teacher name|instructor|instructor name|lecturer|professor|instructors|teachers"
    "|faculty name|instr|profesor|docente|استاد|نام استاد|مدرس|نام مدرس",
    Field.UNITS: "Units|unit|credits|credit|credit hours|credit units|course units|cr hr|cr|ects|total units"
    "|cred|creds|credit hrs|credit hr|cr hrs|crhrs|cred hrs|sem hrs|semester hours|creditos"
    "|min credits|minimum credits|min cred|min units|minimum units|credit hour low|credit hrs min"
    "|واحد|واحدها|واحد درس|واحد درسی|کل|کل واحد",
    Field.STUDENTS: "Students|student|enrolled|enrolment|enrollment|enrolled students|students enrolled|registered"
    "|headcount|enrl|enr|enroll|enrol|act|actual|used|taken|seats taken|seats used|seats filled|active students"
    "|reg|regs|registrations|enrollments|enrolments|enrolled total|participants"
    "|inscritos|matriculados|alumnos|ثبت نام شده|ثبت نام|ثبت نامی|دانشجو|دانشجویان|نفرات",
    Field.BAND: "CSC|size band|band|class size band|بازه|بازه دانشجو",
    Field.DEGREE: "TD|degree|teacher degree|teachers degree|instructor degree|qualification"
    "|مدرک|مدرک استاد|مدرک مدرس|مدرک تحصیلی",
    Field.CATEGORY: "CC|category|course category|course type|type|نوع درس|نوع|دسته|دسته درس|دسته بندی",
    Field.ID: "ID|group id|group|ijk|شناسه|شناسه گروه|گروه|کد گروه",
    Field.SESSIONS: "Sessions|session|approved sessions|minimum sessions|min sessions|meetings|جلسات|جلسه|جلسات مصوب",
    Field.FEE: "Fee|fees|tuition|tuition fee|price|variable fee|unit fee|شهریه|شهریه متغیر|شهریه واحد",
    Field.FEE_BASIS: "Fee basis|fee unit|tuition unit|tuition basis|مبنای شهریه",
    Field.WAGE: "Wage|wages|pay|pay rate|salary|teacher wage|teachers wage|teacher pay"
    "|نرخ حق التدریس|حق التدریس|دستمزد|حق الزحمه",
    Field.OVERHEAD: "Overhead|overheads|overhead share|overhead rate|overhead cost|سربار|هزینه سربار|سهم سربار|بالاسری",
    Field.STATUS: "Status|state|course status|وضعیت|وضعیت درس",
    Field.LOWER: "Lower|lower bound|min|minimum|minimum sessions|min sessions|at least|حداقل|حداقل جلسات|کران پایین"
    "|حد پایین",
    Field.UPPER: "Upper|upper bound|max|maximum|maximum sessions|max sessions|at most|حداکثر|حداکثر جلسات|کران بالا"
    "|حد بالا",
    Field.SECTION: "Section ID|crn|nrc|class nbr|class number|class no|comp numb|course reference number|call number"
    "|sln|synonym|clss id|section key|شماره و گروه درس|کد ارائه",
    Field.CODE: "Code|course code|sigla|کد درس|شماره درس|course id|module code",
    Field.TOGETHER: "Together|xlistings|cross listings|cross listing|cross list|cross listed|cross listed with|xlist"
    "|cross listed as|cross list id|cross list group|cross list code|xlst|xlst group|xlist group|xlist id|xl group"
    "|meets with|taught with|together with|combined with|combined section id|combined section|combined id"
    "|taught together with"
    "|sctn combined id|comb sects id|comb sect id|lista cruzada|ارائه مشترک"
    "|ارائه مشترک با",
    Field.TERM: "Term|term code|year term|strm|semester|academic period|term name|term description|periodo"
    "|ترم|ترم ارائه درس|نیمسال",
    Field.CAPACITY: "Capacity|cap|max enrollment|maximum enrollment|max enrolment|max enrl|enrl cap|cap enrl|max enroll"
    "|enrollment cap|enrollment capacity|enrollment limit|max students|max seats|limit|seats|size|max|maximum"
    "|local max|enrolment limit|cupo|cupos|ظرفیت",
    Field.DEPARTMENT: "Department|dept|department name|department code|dept code|acad org|academic org|departamento"
    "|گروه آموزشی درس|گروه آموزشی|دانشکده درس|دانشکده|school|division|college|coll code",
    Field.KIND: "Kind|component|lec lab|schedule type|sched type|schd|instructional method|instr method|activity"
    "|instruction type|type|tipo|نوع درس",
    Field.KEEP: "Keep|keep reason|reason to keep|دلیل حفظ",
    Field.LEVEL: "Level|course level|academic level|academic career|acad career|career|مقطع|مقطع درس|مقطع تحصیلی|سطح",
    Field.CONTRACT: "Contract|contract type|type of contract|teacher contract|قرارداد|نوع قرارداد|نوع همکاری",
    Field.RESTRICTION: "Restriction|restrictions|enrollment restrictions|enrolment restrictions|restricted to"
    "|registration restrictions|reserved for|open to|who may enrol|restricciones|محدودیت اخذ|محدودیت اخذ درس|محدودیت",
    Field.DAYS: "Days|day|meeting days|dia|dias|pat|روز",
    Field.TIME: "Time|times|meeting time|meeting times|start time|begin time|mtg start|start|begin|meeting pattern"
    "|days times|meetings|schedule|hora|horario|ساعت|زمان|زمان و مکان ارائه",
    Field.END: "End|end time|mtg end",
    Field.BUILDING: "Building|bldg",
    Field.ROOM: "Room|location|loc|facil id|facility|where|aula|sala|مکان",
    Field.DATES: "Dates|date|date mm dd|date range|meeting dates|start date|begin date",
    Field.LAST_DAY: "Last day|end date",
}
# Columns that no field takes, but that tell something about the others.
_CLUES = {
    "subject": "subj|subject|subject code|subj code|prefix|course prefix|subject area|mnemonic",
    "number": "#|crse|crse numb|number|num|no|course number|course no|course num|course nbr|course numb|catalog"
    "|catalog nbr|catalog number|cat no|cat nbr",
    "section_number": "sec|sect|section|section number|section no|sec no|section code|seq numb|class section"
    "|seccion|گروه",
    "title": "title|course title|long title|short title|name|course name|descr|course|asignatura|نام درس|عنوان درس",
    "seats_left": "rem|remaining|avail|available|seats available|available seats|seats avail|seats left|open seats"
    "|seats remaining|free seats|vacantes|disponibles|باقی مانده",
    "practical_units": "ع|عملی|واحد عملی|practical units|practical credits|lab units|lab credits|lab hours",
    "fewest_units": "min credits|minimum credits|min cred|min units|minimum units|credit hour low",
    "most_units": "max credits|maximum credits|max cred|max units|maximum units|credit hour high",
    "weekday": "m|mo|mon|monday|t|tu|tue|tues|tuesday|w|we|wed|wednesday|r|th|thu|thur|thurs|thursday|f|fr|fri|friday"
    "|sa|sat|saturday|su|sun|sunday|lunes|martes|miercoles|jueves|viernes|sabado",
    "hours": "hours|hrs|hr|sch|sws|horas|heures|stunden",
    "audience": "gender|sex|campus|language|جنس|جنسیت",
}
_NAMES = {key: [*names.split("|"), *in_other_languages(key)] for key, names in (_HEADERS | _CLUES).items()}
_SYNONYMS = {key: list(map(header_key, names)) for key, names in _NAMES.items()}

# These add nothing to a header's meaning.
_FILLERS = set(words("no num number of the in count i j k percent pct irr usd eur gbp rial rials toman tomans"))
_FILLERS |= set(words("تعداد درصد ریال تومان به"))
# As in course_enrolled, SSBSECT_ENRL, Tot Enrl and Instructor(s).
_AFFIXES = set(words("course class section sec ssbsect scbcrse current cur actual total tot primary s 1"))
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


_OTHER_COUNTS = set(words("wait waiting waitlist wl xl انتظار"))
_BASES = set(words("unit credit course class session واحد درس جلسه"))
_MEASURED = (Field.FEE, Field.WAGE, Field.OVERHEAD)
_COUNTS = (Field.UNITS, Field.STUDENTS, Field.CAPACITY)
_TAKE_AFFIXES = {Field.TEACHER, Field.STATUS, Field.UNITS, Field.STUDENTS, Field.SECTION, *LISTING_FIELDS}


class Match(IntEnum):
    NONE = 0
    POSSIBLE = 1  # Suggested, but never taken without the user's word.
    SYNONYM = 2
    OWN = 3


@lru_cache(maxsize=8192)
def match_header(header: str, field: Field) -> Match:
    """A header of our own workbooks in another language counts as its English, unless it is known as it stands."""
    found = _match_as_written(header, field)
    if found < Match.SYNONYM and (english := _in_english(header)):
        return min(max(_match_as_written(text, field) for text in english), Match.SYNONYM)
    return found


@lru_cache(maxsize=1024)
def _in_english(header: str) -> list[str]:
    english = [text for text in originals(header) if len(text) <= _LONGEST_HEADER]
    is_known = english and any(_match_as_written(header, field) >= Match.SYNONYM for field in _HEADERS)
    return [] if is_known else english


def _match_as_written(header: str, field: Field) -> Match:
    parts = words(header)
    if "".join(parts) == fold(field.header):
        return Match.OWN
    if STACKED in header and (stacked := _match_stacked(header, field)) is not None:
        return stacked
    spaced = " ".join(words(measure_of(header).rest) if field in _MEASURED else parts)
    for phrase in _USUAL_BASIS.get(field, ()):
        spaced = spaced.replace(phrase, "")
    bare = "".join(word for word in spaced.split() if word not in _FILLERS)
    if {"".join(parts) or header.strip(), bare} & set(_SYNONYMS.get(field, ())):
        return Match.SYNONYM
    is_count = field in _COUNTS or {"total", "tot"}.isdisjoint(parts)  # “Room total” is no room.
    if field in _TAKE_AFFIXES and is_count and _without_affixes(header) in _SYNONYMS[field]:
        return Match.SYNONYM
    if set(parts) & set(_KEYWORDS.get(field, "").split()) and not set(parts) & _MISLEADING:
        return Match.POSSIBLE
    return Match.NONE


def _match_stacked(header: str, field: Field) -> Match | None:
    """“Students › Total” is the students, and “Rates › Fee” the fee. None if neither part decides it."""
    top, _mark, own = header.rpartition(STACKED)
    if set(words(top)) & _OTHER_COUNTS:
        return Match.NONE
    if fold(own) in TOTAL_WORDS:
        return min(match_header(top, field), Match.SYNONYM)
    is_basis = any(match_header(top, money) for money in (Field.FEE, Field.WAGE)) and fold(own) in _BASES
    misleads = field is not Field.CAPACITY and set(words(top)) & _MISLEADING - {"seats", "size"}
    return Match.SYNONYM if match_header(own, field) >= Match.SYNONYM and not (is_basis or misleads) else None


def _without_affixes(header: str) -> str:
    return "".join(word for word in words(re.sub(r"(?<=[a-z])(?=[A-Z\d])", " ", header)) if word not in _AFFIXES)


def preference(header: str, field: Field) -> int:
    """Lower for the better of two headers that both name a field."""
    names, keys = _SYNONYMS[field], (fold(header), _without_affixes(header), *map(fold, _in_english(header)))
    return next((names.index(key) for key in keys if key in names), len(names))


def with_clue(headers: Iterable[str], clue: str) -> list[str]:
    """The headers of one kind in _CLUES, the most specific first."""
    names = _SYNONYMS[clue]
    keys = {header: header_key(header) for header in headers}
    keys = {header: key if key in names else _without_affixes(header) for header, key in keys.items()}
    return sorted((header for header, key in keys.items() if key in names), key=lambda found: names.index(keys[found]))


_LONGEST_HEADER = 80
_VOCABULARY = {word for field in _HEADERS for name in _NAMES[field] for word in (fold(name), *words(name))}


@lru_cache(maxsize=8192)
def meaning_of(text: str) -> str:
    """The first field that a header names, or ""."""
    if not 0 < len(text) <= _LONGEST_HEADER or text.isdigit():
        return ""
    # Most texts are no headers, and have no word in common with any.
    if (
        text != "#"
        and _VOCABULARY.isdisjoint([fold(text), *words(text), _without_affixes(text)])
        and not originals(text)
    ):
        return ""
    return next((field for field in _HEADERS if match_header(text, field) >= Match.SYNONYM), "")
