"""Rows, sections and classes, in synthetic files shaped like the usual student systems' exports."""

# ruff: noqa: E501

import pytest

from planning.domain.common.fields import Field
from planning.domain.model.scheme import Scheme
from planning.exporting.section_files import sections_csv
from planning.importing.columns.matching import suggest_mapping
from planning.importing.files import read_table
from planning.importing.review.row_summary import cost_of_skipping, summary_line
from planning.tables.table import ReadOptions
from tests.support.builders import DATA, read

FOR_ALL = {Field.DEGREE: "MSc", Field.CATEGORY: "basic", Field.SESSIONS: "4", Field.FEE: "100", Field.WAGE: "50"}
COURSELEAF = """CLSS ID,CRN,Course,Section #,Course Title,Meeting Pattern,Instructor,Room,Credit Hrs,Enrollment,Cross-listings
1,96257,MOS 420,001,Moss,MW 9am-10am,Teacher 1,N1,3,2,"Also MOS 520-001, MOS 620-001"
2,96258,MOS 520,1,Moss,MW 9am-10am,Teacher 1,N1,3,3,
3,96259,MOS 620,001,Moss,MW 9am-10am,Teacher 1,N1,1 or 2,1,
4,96260,MOS 520,002,Moss,F 9am-10am,Teacher 2,N2,3,4,
5,96261,INK 100,001,Ink,F 1pm-2pm,Teacher 2,N2,3,2,See 96257
"""
PEOPLESOFT = """Term,Class Nbr,Subject,Catalog,Section,Descr,Component,Units,Cap Enrl,Tot Enrl,Pat,Mtg Start,Mtg End,Facil ID
2268,4101,KIT,101,01,Kites,LEC,3,20,4,MW,09:00,10:00,N1
2268,4101,KIT,101,01,Kites,LEC,3,20,4,F,09:00,10:00,N2
2268,4102,KIT,101,01,Kites,LAB,1,10,5,T,09:00,12:00,L1
"""
COLLEAGUE = """Section Name,Short Title,Credits,Used,Capacity,Faculty
KIT*101*01,Kites,3,4,20,Teacher 1
KIT*101*01,Kites,3,4,20,Teacher 2
KIT*101*02,Kites,3,5,20,Teacher 3
"""
GOLESTAN = """شماره و گروه درس,نام درس,کل,ع,ظر فیت,ثبت نام شده,جنس,نام استاد
1111001_01,آزمایشگاه بادبادک,1,1,12,4,زن,استاد 1
1111001_01,آزمایشگاه بادبادک,1,1,12,4,زن,استاد 1
1111002_01,بادبادک,3,0,30,5,مرد,استاد 2
"""


def listing(data, **options):
    return read(data, change=lambda mapping: mapping.defaults.update(FOR_ALL), **options)


def sizes(data):
    return [course.students for course in listing(data).courses]


def suggested(text):
    return suggest_mapping(read_table(text.encode(), ReadOptions()), ReadOptions()).mapping


@pytest.mark.parametrize(
    ("data", "classes", "codes"),
    [
        (COURSELEAF, [8, 4], ["MOS 420", "MOS 520", "MOS 620", "MOS 520", "INK 100"]),
        (PEOPLESOFT, [4, 5], ["KIT 101 LEC", "KIT 101 LAB"]),
        (COLLEAGUE, [4, 5], ["KIT*101", "KIT*101"]),
        (GOLESTAN, [4, 5], ["1111001 زن", "1111002 مرد"]),
    ],
)
def test_the_usual_exports(data, classes, codes):
    assert sizes(data) == classes
    assert [section.code for section in listing(data).sections.values()] == codes


@pytest.mark.parametrize("data", [PEOPLESOFT, GOLESTAN])
def test_laboratories_are_told_by_their_kind_or_their_practical_units(data):
    assert sorted(course.group.category for course in listing(data).courses)[-1] == 3


@pytest.mark.parametrize(
    ("cells", "classes"),
    [
        (["GRP-2", "", "GRP-2"], [5, 2]),
        (["2", "", "2"], [5, 2]),
        (["2", "", ""], [3, 4]),
        (["See 3", "See 3", ""], [7]),
        (["See 96257", "See 96257", ""], [3, 4]),
        (["X", "", "X"], [5, 2]),
        (["C1", "", "C1"], [5, 2]),
        (["Y", "Y", "N"], [1, 2, 4]),
        (["none", "none", "TBA"], [1, 2, 4]),
    ],
)
def test_labels_names_and_flags(cells, classes):
    rows = (f"{n},C{n},3,{students},{cell}" for n, students, cell in zip("123", "124", cells, strict=True))
    assert sizes("\n".join(["Section ID,Course,Units,Students,Together", *rows])) == classes


def test_a_course_of_several_sections_is_not_guessed():
    reading = listing("Subj,#,Sec,Cr,Act,Cross-listed with\nA1,101,A,3,1,\nA1,101,B,3,2,\nB1,201,A,3,4,A1 101")
    assert len(reading.courses) == 3
    assert "names a course with several sections in row 4" in reading.warnings[0]


def test_rows_of_one_section_that_disagree_are_problems_and_so_is_their_class():
    reading = listing("CRN,Title,Cr,Act,XList\n11,A,3,4,x1\n11,A,3,5,x1\n12,B,3,1,x1\n13,C,3,2,")
    assert (reading.problem_rows, reading.rows_read) == ([2, 3, 4], 4)
    assert "differs from row 2, which has the same section ID and says “4”" in reading.problems[1].message
    assert cost_of_skipping(reading) == [
        "Leaving out all rows with problems removes up to 1 of 2 small classes (50% of the plan).",
        "Column “Act” causes 2 problems. Is it the right column?",
    ]


def test_a_bare_section_number_is_no_id():
    def bare(mapping):
        mapping.defaults.update(FOR_ALL)
        mapping.section_columns = ["Sec"]

    reading = read("Subj,#,Sec,Cr,Act\nKIT,101,01,3,4\nMOS,101,01,3,4", change=bare)
    assert [course.section_id for course in reading.courses] == ["KIT 101 01", "MOS 101 01"]


def test_one_id_in_two_terms_is_two_sections():
    reading = listing("Term,CRN,Title,Cr,Act\nT1,11,A,3,4\nT2,11,A,3,5", term="all")
    assert [course.section_id for course in reading.courses] == ["T1 11", "T2 11"]


@pytest.mark.parametrize("header", ["Act", "Used", "Total", "course_enrolled", "Inscritos", "SSBSECT_ENRL"])
def test_short_and_prefixed_headers_for_students(header):
    assert suggested(f"Title,Credit Hrs,{header}\nA,3,4").columns == {Field.UNITS: "Credit Hrs", Field.STUDENTS: header}


def test_seats_that_add_up_name_the_students():
    assert sizes("Title,Cr,Cap,X,Y,Rem\nA,3,20,1,4,16\nB,3,20,1,5,15\nC,3,9,1,2,7") == [4, 5, 2]
    assert sizes("Title,Cr,Cap,Rem\nA,3,20,16\nB,3,2,-1") == [4, 3]


def test_text_is_never_proposed_as_a_number():
    assert set(suggested("Title,Units,Students,Tuition,Sessions\n" + "A,3,4,Per credit,Regular\n" * 3).columns) == {
        Field.UNITS,
        Field.STUDENTS,
    }


def test_the_story_adds_up():
    assert summary_line(listing(COURSELEAF + "5,96261,INK 100,001,Ink,S 1pm-2pm,,,3,2,\n6,9,INK 1,1,I,,,,3,40,")) == (
        "7 rows are 6 sections; 3 are taught with another; 1 is full-size; 2 small classes to plan."
    )


@pytest.mark.parametrize(
    "data", [COURSELEAF, PEOPLESOFT, COLLEAGUE, GOLESTAN, (DATA / "listings/10_continuation.csv").read_text()]
)
def test_an_export_imports_again_unchanged(data):
    first = listing(data)
    exported = sections_csv(list(first.sections.values()), Scheme())
    again = read(exported)
    assert again.courses == first.courses
    assert [one.meetings for one in again.sections.values()] == [one.meetings for one in first.sections.values()]
    assert sections_csv(list(again.sections.values()), Scheme()) == exported


@pytest.mark.parametrize(
    ("headers", "first", "same", "other"),
    [
        ("Mon,Tues,Wed,Thurs,Fri,Mtg Start", "Y,N,Y,N,N,9:00", "Y,N,Y,N,N,9:00", "N,Y,N,Y,N,9:00"),
        ("Days1", "MoWe 9:00am - 9:50am", "MoWe 9:00am - 9:50am", "TuTh 9:00am - 9:50am"),
        ("Meeting Pattern", "9am-10am MW", "9am-10am MW", "9am-10am TR"),
    ],
)
def test_days_written_in_other_ways_still_tell_meetings_apart(headers, first, same, other):
    rows = (f"1{n},3,2,Teacher 1 (P),N1,{cells}" for n, cells in enumerate((first, same, other)))
    assert listing("\n".join([f"ClassNumber,Units,Enrollment,Instructor1,Room1,{headers}", *rows])).suggested == [
        [2, 3]
    ]


def test_a_time_without_days_suggests_nothing():
    assert not listing(
        "CRN,Cr,Act,Instructor,Room,Time\n" + "".join(f"1{n},3,2,T 1,N1,9:00 am - 9:50 am\n" for n in "12")
    ).suggested


def test_a_registrars_session_fee_and_code_are_not_ours():
    mapping = suggested(
        "Subject,Catalog,Title,Session,Fee,Code,Units,Tot Enrl\n" + "KIT,101,A,1,,P,3,4\n" * 2 + "KIT,102,B,1,20,R,3,4"
    )
    assert set(mapping.columns) == {Field.UNITS, Field.STUDENTS, Field.DEPARTMENT}
    assert (mapping.code_columns, mapping.name_columns) == (["Subject", "Catalog"], ["Subject", "Catalog", "Title"])


def test_units_between_a_minimum_and_a_maximum_are_variable():
    assert sizes("Title,MinimumCredits,MaximumCredits,Used\nA,3,,1\nB,1,4,2\nC,3,3,3") == [1, 3]
