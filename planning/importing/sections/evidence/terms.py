"""Finding the terms of a listing: in one column, in one of seasons and one of years, or in the first days."""

import re
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from itertools import combinations, groupby

from planning.domain.classes.meeting_times import date_ranges, is_day_first
from planning.domain.common.fields import Field
from planning.domain.common.folding import fold, words
from planning.importing.sections.evidence.profiles import Shape
from planning.importing.sections.evidence.records import Records
from planning.importing.vocabulary.headers import meaning_of, with_clue
from planning.importing.vocabulary.mapping import ColumnMapping
from planning.tables.cells import latin_digits, value_key

_MOST_TERMS = 40
_SHORTEST_TERM_DAYS = 80  # The halves of one term start closer together.
_FEW_COURSES = 6
_YEAR = r"(?:199\d|20[0-5]\d|139\d|14[0-5]\d)"
_YEARS = rf"{_YEAR}(?: ?[-/–] ?(?:{_YEAR}|\d\d))?"
_HAS_YEAR = re.compile(rf"(?<!\d){_YEARS}(?!\d)")
_ONLY_YEAR = re.compile(rf"(?:AY ?)?{_YEARS} ?(?:학년도|年|学年)?")
_WHOLE_CODE = re.compile(rf"{_YEAR}(?:[1-9]|0[1-9]|[1-9][05])")  # 20311 and 203110.
_SHORT_CODE = re.compile(r"[12][1-4]\d[1-9]|(?:39|40|41)\d[123]")  # PeopleSoft's 2268 and Golestan's 4012.
_SEASONS = {
    word: season
    for season, names in enumerate(
        (
            "fall autumn fa otoño outono automne herbst autunno güz осень پاییز خريف الخريف 秋 秋季 가을 michaelmas "
            "höst høst efterår herfst najaar syksy podzim ősz ganjil gasal",
            "spring sp spr primavera printemps frühling frühjahr bahar весна بهار ربيع الربيع 春 春季 봄 lent hilary "
            "vår forår lente voorjaar kevät jaro tavasz genap",
            "summer su sum verano verão été sommer sommersemester sose ss estate yaz лето تابستان صيف 夏 夏季 여름",
            "winter wi win invierno inverno hiver wintersemester wise ws kış зима زمستان شتاء 冬 冬季 겨울",
        )
    )
    for word in words(names)
}
_TERM_WORDS = set(words("semester sem semestre term trimester quarter cuatrimestre dönem yarıyıl ترم نیمسال الفصل"))
_NUMBERED = re.compile(r"第?[一二三123]学期|[123] ?학기")
_YEAR_HEADERS = set(
    map(fold, ("year", "academic year", "año", "année", "jahr", "yıl", "سال", "السنة", "学年", "학년도"))
)
# Years of these kinds say when students began, and not when a class is taught.
_OTHER_YEARS = set(words("catalog catalogue curriculum cohort entry intake admission plan since created ورودی"))


def with_terms(records: Records) -> ColumnMapping:
    """The mapping with the columns that hold several terms. Reading it then asks which term to plan."""
    mapping = records.mapping
    if Field.TERM in mapping.declined or Field.YEAR in mapping.columns:
        return mapping
    few = [
        header
        for header in records.spare
        if (profile := records.profile(header)).shape not in (Shape.EMPTY, Shape.DATE, Shape.TIME)
        and profile.distinct <= _MOST_TERMS
        and profile.filled >= 0.7
        and _OTHER_YEARS.isdisjoint(words(header))
    ]
    years = [header for header in few if _holds_years(records, header)]
    term = mapping.columns.get(Field.TERM) or _term_column(records, few, years) or _first_days(records)
    term = term or next((header for header in few if header not in years and _repeats_listing(records, header)), "")
    year = "" if Field.YEAR in mapping.declined else _year_column(records, years, term)
    columns = dict(zip((Field.TERM, Field.YEAR), dict.fromkeys(filter(None, (term, year))), strict=False))
    if mapping.options.term or len(set(records.joined(list(columns.values())))) > 1:
        return replace(mapping, columns=mapping.columns | columns)
    return mapping


def _parts(text: str) -> list[str]:
    return re.findall(r"\d+|[^\W\d_]+", " ".join(words(latin_digits(text))))


def _season_of(text: str) -> int | None:
    parts = (re.sub("学期|학기|^年", "", part) for part in _parts(text))
    return next((_SEASONS[part] for part in parts if part in _SEASONS), None)


def _term_in(text: str) -> tuple[object, ...]:
    """What tells this term from others, or () for a text that is none. The parts of one term give the same."""
    season, year, parts = _season_of(text), _HAS_YEAR.search(text), _parts(text)
    numbers = [part for part in parts if part.isdigit()]
    if len(parts) > 7:
        return ()
    if season is not None:
        if year or any(len(number) == 2 for number in numbers):
            return season, year[0] if year else max(numbers, key=len)
        return (season,) if len(parts) <= 2 and all(len(number) == 1 for number in numbers) else ()
    if year:
        rest = _parts(_HAS_YEAR.sub(" ", text))
        # In 2031-01, 01 is a term, and in 2030-31, 31 is a year.
        second = re.fullmatch(rf"{_YEAR}[-/]([0-4]\d)", text)
        rest = rest or ([second[1]] if second and int(second[1]) != (int(text[:4]) + 1) % 100 else [])
        return (year[0], *rest) if rest and all(len(part) < 3 for part in rest if part.isdigit()) else ()
    numbered = len(parts) == 2 and _TERM_WORDS.intersection(parts) and {"1", "2", "3", "i", "ii"}.intersection(parts)
    return (text,) if numbered or _NUMBERED.fullmatch(text) or _WHOLE_CODE.fullmatch(text) else ()


def _holds_years(records: Records, header: str) -> bool:
    values = records.profile(header).values
    if not all(map(_ONLY_YEAR.fullmatch, values)):
        return False
    # Courses may be numbered 2010, 2020 and 2030.
    years = sorted({int(year[0][:4]) for text in values if (year := _HAS_YEAR.search(text))})
    return bool(years) and years[-1] - years[0] < 2 * len(years) and _spans_sections(records, header)


def _spans_sections(records: Records, header: str) -> bool:
    """A term has many sections, where an ID that looks like one has the rows of a single section."""
    return len(set(zip(records.texts(header), records.students, strict=True))) > records.profile(header).distinct


def _term_column(records: Records, few: Sequence[str], years: Sequence[str]) -> str:
    found = [header for header in few if header not in years and _holds_terms(records, header)]
    if wanted := records.mapping.options.term:
        found = found or [header for header in few if value_key(wanted) in map(value_key, records.texts(header))]
    if found:
        return max(found, key=lambda header: records.profile(header).distinct)
    position = records.table.headers.index
    halves = [header for header in few if set(records.profile(header).values) in ({"1", "2"}, {"I", "II"})]
    beside_year = [header for header in halves if any(abs(position(header) - position(year)) == 1 for year in years)]
    if beside_year and any(_are_two_years(records, year) for year in years):
        return beside_year[0]
    coded = [header for header in few if all(map(_SHORT_CODE.fullmatch, records.profile(header).values))]
    return next((header for header in [*beside_year, *coded] if _courses_recur(records, header)), "")


def far_apart(first_days: Mapping[str, int]) -> list[str]:
    """The dates on which a fifth of the sections start, if those are all a term apart. Give each date's rows."""
    usual = [text for text, count in first_days.items() if 5 * count >= sum(first_days.values())]
    starts = [found[0][0] for text in usual if (found := date_ranges(latin_digits(text), is_day_first(first_days)))]
    gaps = (abs(30 * (one[0] - other[0]) + one[1] - other[1]) for one, other in combinations(starts, 2))
    is_apart = len(usual) == len(starts) > 1 and all(min(gap, 360 - gap) >= _SHORTEST_TERM_DAYS for gap in gaps)
    return usual if is_apart else []


def _first_days(records: Records) -> str:
    """A column with one date for each term. Under an unknown header it might be the day of the last change."""
    known = records.mapping.columns.get(Field.DATES)
    for header in [known] if known else records.shaped(records.spare, Shape.DATE):
        profile = records.profile(header)
        is_whole = profile.filled == 1 and len(far_apart(profile.values)) == profile.distinct
        if is_whole and _spans_sections(records, header) and (known or _courses_recur(records, header)):
            return header
    return ""


def _repeats_listing(records: Records, header: str) -> bool:
    """Whether the column has a few blocks of rows, each with mostly the same courses and teachers as the others."""
    distinct, teacher = records.profile(header).distinct, records.mapping.columns.get(Field.TEACHER)
    if not 1 < distinct <= min(4, len(records) / _FEW_COURSES) or meaning_of(header):
        return False
    if sum(1 for _block in groupby(records.texts(header))) > distinct:
        return False
    # A listing may be sorted by its sections' labels, and campuses and shifts differ in teachers or times.
    is_label = header in records.section_labels() and "II" not in records.profile(header).values
    if is_label or with_clue([header], "audience"):
        return False
    same = [*filter(None, [teacher]), *records.time_columns[:1]]
    return _courses_recur(records, header, least=0.7, same=same)


def reads_as_term(text: str) -> bool:
    """Sure enough for a heading or a lone value: a season with its year."""
    return _season_of(text) is not None and len(_term_in(text)) > 1


def _are_two_years(records: Records, header: str) -> bool:
    """A listing may well span two years, where students' years of entry are usually more."""
    return len(records.profile(header).values) == 2


def _holds_terms(records: Records, header: str) -> bool:
    values = records.profile(header).values
    terms = {text: _term_in(text) for text in values}
    if sum(values[text] for text, term in terms.items() if term) < 0.95 * values.total():
        return False
    if len(set(terms.values())) < min(2, len(values)):
        return False
    if all(_season_of(text) is not None and len(text) > 3 for text in values):
        return True
    years = sorted({int(year[0]) for text in values if (year := re.search(_YEAR, text))})
    if not _spans_sections(records, header) or (years and years[-1] - years[0] >= 2 * len(years)):
        return False
    # “Plan 2030” and “Plan 2031” differ in nothing but the year.
    only_years = len(values) > 1 and len({_HAS_YEAR.sub("", text) for text in values}) == 1
    worded = any(_season_of(text) is not None or re.search(r"\d", _HAS_YEAR.sub("", text)) for text in values)
    return not only_years or worded or _courses_recur(records, header)


def _year_column(records: Records, years: Sequence[str], term: str) -> str:
    """A column of years that divides the terms further."""
    if term and any(re.search(r"\d\d", text) for text in records.profile(term).values):
        return ""  # The term has its year.
    terms = records.joined([term] if term else [])
    for header in years:
        divides = len(set(zip(terms, records.texts(header), strict=True))) > len(set(terms))
        wanted = set(_parts(records.mapping.options.term)) & set(records.profile(header).values)
        likely = term or fold(header) in _YEAR_HEADERS or _are_two_years(records, header)
        if wanted or (divides and (likely or _courses_recur(records, header))):
            return header
    return ""


def _courses_recur(records: Records, header: str, least: float = 0.3, same: Sequence[str] = ()) -> bool:
    """Whether many courses stand under more than one of the column's values, as they do from term to term."""
    if not _spans_sections(records, header):
        return False
    for columns in [*filter(None, [tuple(records.mapping.name_columns)]), *records.course_columns()]:
        under = defaultdict(set)
        for course, value in zip(records.joined([*columns, *same]), records.texts(header), strict=True):
            under[course].add(value)
        recurring = sum(len(values) > 1 for values in under.values())
        if header not in columns and len(under) > len(records) / 10 and recurring >= max(2, least * len(under)):
            return True
    return False


def term_meant(wanted: str, terms: Collection[str]) -> str:
    """For a term in two columns: “2031 Fall” is “Fall 2031”, and so is “2031” if no other term has that year."""
    fitting = [term for term in terms if set(_parts(wanted)) <= set(_parts(term))]
    return fitting[0] if len(fitting) == 1 and _parts(wanted) else wanted
