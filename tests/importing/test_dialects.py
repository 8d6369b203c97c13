"""A semester written in a random dialect reads back equal."""

import csv
import io
import random
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from planning.domain.common.folding import tidy
from planning.domain.common.money import plain
from planning.domain.model.inputs import Bounds
from planning.domain.model.scheme import Group, Scheme
from planning.exporting.csv_files import bounds_csv, courses_csv, template_csv
from planning.importing.files import read_table
from planning.importing.lists.bounds import read_bounds
from planning.tables.table import ReadOptions
from tests.support import workbooks
from tests.support.builders import course, read

HEADERS = {
    "name": ["Course", "COURSE TITLE", "نام درس"],
    "units": ["Units", "credits", "تعداد واحد"],
    "students": ["Students", "Enrolled", "No. of students", "ثبت نام شده"],
    "degree": ["TD", "Teacher's degree", "مدرک"],
    "category": ["CC", "category", "نوع درس"],
    "sessions": ["Sessions", "Approved sessions", "جلسات"],
    "fee": ["Fee", "Tuition", "شهریه"],
    "wage": ["Wage", "wage per unit per session", "دستمزد"],
    "overhead": ["Overhead", "سربار"],
}
WORDS = {
    "degree": [["1", "2"], ["MSc", "PhD"], ["Master", "Ph.D."], ["کارشناسی ارشد", "دکتری"]],
    "category": [["1", "2", "3"], ["basic", "Main", "lab"], ["عمومی", "تخصصی", "آزمایشگاه"]],
}
TITLES = {"latin": ['Café, "théâtre"; intro', "Total Quality Management"], "persian": ["ریاضی یک", "کارگاه چوب"]}
SEPARATORS = [("", "."), (",", "."), (".", ","), (" ", ","), ("\xa0", ","), ("", ",")]


def random_courses(dice, script):
    return [
        course(
            f"{dice.randint(1, 3)}.{dice.randint(1, 2)}.{dice.randint(1, 3)}",
            name=f"{dice.choice(TITLES[script])} {number}",
            units=dice.choice(["1", "3", "1.5", "0.25"]),
            sessions=dice.randint(0, 14),
            fee=dice.choice(["1166.7", "239", "45.25"]) if number else "1704828",
            wage=dice.choice(["198000", "62.5", "0"]) if number else "1250000.5",
            overhead=dice.choice(["0.75", "0.2", "0", "0.05"]),
        )
        for number in range(dice.randint(3, 12))
    ]


def written(dice, courses, script, encoding, as_numbers):
    def in_script(options):
        return [option for option in options if script == "persian" or "".join(option).isascii()]

    thousands, point = dice.choice(SEPARATORS)
    digits = "0123456789"
    if script == "persian" and encoding.startswith("utf") and dice.random() < 0.6:
        thousands, point, digits = "٬", "٫", dice.choice(["۰۱۲۳۴۵۶۷۸۹", "٠١٢٣٤٥٦٧٨٩"])
    marks = str.maketrans({",": thousands, ".": point} | dict(zip("0123456789", digits, strict=True)))
    words = {field: dice.choice(in_script(options)) for field, options in WORDS.items()}
    in_percent, money_sign = dice.random() < 0.5, dice.choice(["", "$"])

    def cell(item, field):
        if field in words:
            return words[field][getattr(item.group, field) - 1]
        value = getattr(item, field)
        if field == "name":
            return value
        if as_numbers:
            return float(value)
        if field == "overhead" and in_percent:
            return plain(value * 100).translate(marks) + "%"
        return money_sign * (field in ("fee", "wage")) + f"{value:,}".translate(marks)

    fields = dice.sample(list(HEADERS), len(HEADERS))
    rows = [[cell(item, field) for field in fields] for item in courses]
    if dice.random() < 0.3:
        rows.insert(1, [])
    if dice.random() < 0.4:
        totals = {"name": "Total", "students": str(sum(item.students for item in courses))}
        rows += [[totals.get(field, "") for field in fields], [], ["* Figures are provisional"]]
    rows.insert(0, [dice.choice(in_script(HEADERS[field])) for field in fields])
    if dice.random() < 0.4:
        rows = [["Spring term"], [], *rows]
    return [["", *row] for row in rows] if dice.random() < 0.3 else rows


@pytest.mark.parametrize("seed", range(150))
def test_any_dialect(seed):
    dice = random.Random(seed)
    script = dice.choice(list(TITLES))
    encoding = dice.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252" if script == "latin" else "cp1256"])
    book = dice.choice([None] * 6 + [workbooks.xlsx, workbooks.xls, workbooks.ods])
    courses = random_courses(dice, script)
    rows = written(dice, courses, script, encoding, as_numbers=book and dice.random() < 0.5)
    if book:
        data = book(Notes=[["Read me"]], Courses=rows)
    else:
        delimiter, text = dice.choice(",;\t"), io.StringIO()
        text.write(dice.choice(["", "", f"sep={delimiter}\r\n"]))
        csv.writer(text, delimiter=delimiter, lineterminator=dice.choice(["\n", "\r\n"])).writerows(rows)
        data = (text.getvalue().replace("ی", "ي") if encoding == "cp1256" else text.getvalue()).encode(encoding)
    reading = read(data)
    assert reading.problems == []
    assert list(reading.courses) == courses


NAMES = st.sampled_from(["=SUM(A1)", "+1", "-x", "@me", "'=quoted", "Total", "1.2.3", "ریاضی", ""]) | st.text(
    "ab,;\"'=-\t\né", max_size=8
).map(tidy)
AMOUNTS = st.sampled_from(["62.125", "1.704", "0"]) | st.decimals(0, 10**20, places=3)
GROUP_IDS = st.sampled_from([group.id for group in Scheme().groups()])
COURSES = st.builds(
    course,
    GROUP_IDS,
    name=NAMES,
    teacher=NAMES,
    units=st.sampled_from(["3", "1.125"]),
    fee=AMOUNTS,
    wage=AMOUNTS,
    overhead=st.sampled_from([None, "0.125", "1"]),
)


@given(st.lists(COURSES, min_size=1, max_size=5))
def test_exported_courses_import_again_and_stay_text(courses):
    data = courses_csv(courses)
    assert list(read(data).courses) == courses
    assert not any(cell.startswith(tuple("=+-@")) for row in csv.reader(io.StringIO(data.decode())) for cell in row)


ENDS = st.none() | st.integers(0, 200)


@given(st.dictionaries(GROUP_IDS.map(Group.parse), st.builds(Bounds, ENDS, ENDS), min_size=1))
def test_exported_bounds_import_again(bounds):
    table = read_table(bounds_csv(bounds), ReadOptions())
    assert read_bounds(table, Scheme(), (), ReadOptions())[0] == bounds


def test_the_template_imports():
    reading = read(template_csv(Scheme()))
    assert [(item.group.id, item.overhead) for item in reading.courses] == [
        (group, Decimal("0.2")) for group in ("1.1.1", "2.2.2", "3.1.3")
    ]
