"""Reading a listing's structure from its values, under headers that mean nothing."""

from datetime import date

import pytest

from benchmarks.unknown_listings import QUIRKS, trial
from planning.domain.common.fields import Field
from planning.importing.columns.matching import suggest_mapping
from planning.importing.files import read_table
from planning.importing.vocabulary.findings import FindingQuestion
from planning.importing.vocabulary.mapping import Joining
from planning.tables.problems import AmbiguityError
from planning.tables.table import ReadOptions
from tests.importing.test_listings import FOR_ALL, listing, sizes, suggested
from tests.support.builders import read
from tests.support.workbooks import xlsx

SEEDS = [seed for seed in range(16) if seed % 4 < 3]  # The largest size is left to the benchmark.


def table(rows):
    """Rows with spaces between them. Each ends with its students, and all have three units."""
    rows = rows.split()
    headers = [f"zq{letter}" for letter in "abcdefgh"[: rows[0].count(",")]]
    return "\n".join([",".join([*headers, "Students", "Units"]), *(f"{row.replace('_', ' ')},3" for row in rows)])


@pytest.mark.parametrize("kind", [*QUIRKS, "several"])
def test_a_shuffled_listing_gives_the_truth_or_a_question(kind):
    assert {trial(kind, seed) for seed in SEEDS} <= {"right", "asked"}


def test_a_clean_listing_gets_no_question():
    assert {trial("clean", seed) for seed in range(24)} == {"right"}


@pytest.mark.parametrize(
    "rows",
    [
        pytest.param("KIT101,01,Ann_Ash,4 KIT101,02,Bo_Birch,4 MOS201,01,Ann_Ash,7", id="equal counts by chance"),
        pytest.param("5001,KIT101,Ann_Ash,4 5002,KIT101,Bo_Birch,4 5003,MOS201,Cy_Elm,7", id="different IDs"),
        pytest.param("KIT101,Ann_Ash,4 KIT102,Ann_Ash,4 MOS201,Cy_Elm,7", id="one teacher, equal counts"),
        pytest.param("KIT101,Ann_Ash,4 KIT101,Bo_Birch,4 MOS201,Cy_Elm,7 MOS201,Ann_Ash,2", id="others differ"),
        pytest.param("KIT101,1,4 KIT102,1,5 KIT201,2,6 KIT202,2,7 KIT301,3,8", id="year of study"),
        pytest.param("KIT101,Year_1,4 KIT102,Year_1,5 KIT201,Year_2,6 KIT202,Year_2,7", id="year of study in words"),
        pytest.param("KIT101,Plan_2019,4 KIT102,Plan_2019,5 KIT201,Plan_2020,6 KIT202,Plan_2020,7", id="curricula"),
        pytest.param("KIT,2010,4 MOS,2010,5 KIT,2020,6 MOS,2020,7", id="courses numbered like years"),
        pytest.param("KIT101,Fall_2031_A,4 KIT102,Fall_2031_B,5 KIT103,Fall_2031_A,6", id="parts of one term"),
        pytest.param("KIT101,,4 KIT201,KIT101,5 KIT202,KIT101,6 KIT301,KIT201,7", id="prerequisites"),
        pytest.param(
            "KI301-1,AB12,4 KI301-2,AB12,5 MO301-1,AB14,6 MO301-2,AB14,7 LA101-1,,8", id="shared prerequisite"
        ),
        pytest.param("KIT101,KIT102,9:00,4 KIT102,KIT101,14:00,5 MOS101,,9:00,6", id="corequisites"),
        pytest.param("KIT101,A,4 KIT101,B,5 KIT101,C,6 MOS101,A,7", id="section C"),
        pytest.param("KIT101,O,4 KIT102,C,5 KIT103,O,6", id="closed is full"),
        pytest.param("KIT101,X,4 KIT102,,5 KIT103,,6", id="a tick"),
        pytest.param("KIT101,12,4 KIT102,12,8 KIT103,20,6 KIT104,30,7", id="a capacity that is a sum"),
    ],
)
def test_what_only_looks_like_evidence(rows):
    assert sizes(table(rows)) == [int(row.rpartition(",")[2]) for row in rows.split()]


@pytest.mark.parametrize(
    ("rows", "field", "headers"),
    [
        ("KIT101,Ann_Ash,4 KIT101,Bo_Birch,4 MOS201,Cy_Elm,7", Field.SECTION, ("zqa",)),
        ("KIT101,1,Arts,4 KIT101,1,Crafts,4 KIT101,2,Arts,7", Field.SECTION, ("zqa", "zqb")),
        ("71001,71002,4 71002,71001,5 71003,,6", Field.TOGETHER, ("zqb",)),
        ("KIT,410,KIT_510,4 KIT,510,KIT_410,5 MOS,101,,6", Field.TOGETHER, ("zqc",)),
        ("KIT410,G1,4 KIT510,G1,3 MOS420,G2,2 MOS520,G2,1 LAM101,,6", Field.TOGETHER, ("zqb",)),
        ("KIT410,9,4 KIT510,9,5 MOS101,6,6", Field.CLASS_TOTAL, ("zqb",)),
        ("KIT101,Activa,4 KIT102,Cancelada,5 KIT103,Activa,6", Field.STATUS, ("zqb",)),
        ("K101,P,Ann_Ash,4 K102,Z,,5 K103,P,Bo_Birch,6 K104,Z,,2 K105,P,Cy_Elm,3", Field.STATUS, ("zqb",)),
    ],
)
def test_doubtful_evidence_is_a_question(rows, field, headers):
    with pytest.raises(FindingQuestion) as raised:
        listing(table(rows))
    yes, *_others, no = raised.value.finding.answers
    assert (yes.field, yes.headers) == (field, headers)
    assert yes.classes < no.classes == len(rows.split())
    assert len(raised.value.finding.examples) == 2


def test_nothing_is_asked_if_the_classes_stay_the_same():
    assert sizes(table("KIT101,A,4 KIT102,X,25 KIT103,A,6")) == [4, 6]


@pytest.mark.parametrize(
    "terms",
    [
        ("Güz_2031", "Bahar_2032"),
        ("2031.1", "2031.2"),
        ("FA31", "SP32"),
        ("1410-1", "1410-2"),
        ("秋季", "春季"),
        ("2030", "2031"),
    ],
)
def test_terms_in_any_language(terms):
    data = table("KIT101,{0},4 KIT102,{0},5 KIT103,{1},6 KIT104,{1},7".format(*terms))
    with pytest.raises(AmbiguityError, match="several terms"):
        listing(data)
    assert [course.students for course in listing(data, term=terms[1].replace("_", " ")).courses] == [6, 7]


@pytest.mark.parametrize("mask", ["--", "*", "n/a", ""])
def test_a_masked_count_is_a_problem_and_no_full_class(mask):
    rows = [f"6100{at},3,6,{mask},0" for at in range(2, 6)]
    reading = listing("\n".join(["CRN,Units,Cap,Regd,Rem", "61001,3,20,4,16", *rows, "61009,3,30,7,23"]))
    assert [course.students for course in reading.courses] == [4, 7]
    assert reading.problem_rows == [3, 4, 5, 6]


@pytest.mark.parametrize("footer", ["----,----,--,--", "End of report,,*,*", "Fin del listado,Secretaría,—,—"])
def test_a_footer_of_filler_marks_is_a_note(footer):
    reading = listing(f"CRN,Title,Units,Act\n1001,Kites,3,4\n1002,Moss,--,--\n{footer}")
    assert (list(reading.planned), reading.problem_rows, list(reading.left_out)) == ([2], [3], [4])


def test_a_sum_gives_the_capacity():
    reading = listing(table("KIT101,20,16,4 KIT102,20,15,5 KIT103,30,23,7 KIT104,20,18,2"))
    assert [section.capacity for section in reading.sections.values()] == [20, 20, 30, 20]


def test_a_record_with_known_words_is_not_taken_for_the_header():
    assert sizes(table("KIT101,TD,Instructor_1,Room_1,101,4 KIT102,LEC,Instructor_2,Room_2,102,5")) == [4, 5]


@pytest.mark.parametrize(
    "cells", [[date(2031, 4, 20), date(1935, 7, 1), "25/30"], ["20-Apr", "Jul-35", "25/30"], ["4/20/2031", "7/1/1935"]]
)
def test_seats_that_excel_made_dates(cells):
    data = xlsx(Sheet=[["Course", "Units", "Enrolled"], *(["Kites", 3, cell] for cell in cells)])
    sections = list(listing(data, seats="taken").sections.values())
    assert [(one.students, one.capacity) for one in sections[:2]] == [(4, 20), (7, 35)]


def test_a_class_and_its_remote_half_are_suggested():
    data = """CRN,Code,Units,Students,Teacher,Days,Time,Room
    1001,KIT 101,3,4,Ann Ash,MW,9:00,H 1
    1002,KIT 101,3,3,Ann Ash,MW,9:00,Online
    1003,MOS 101,3,2,Ann Ash,MW,9:00,H 2"""

    def join(mapping):
        mapping.defaults.update(FOR_ALL)
        mapping.join = Joining.MEETINGS

    assert sizes(data) == [4, 3, 2]
    assert [course.students for course in read(data, change=join).courses] == [7, 2]


@pytest.mark.parametrize(
    "headers",
    [
        "Asignatura,Créditos,Alumnos inscritos,Plazas,Profesor",
        "Disciplina,Créditos,Alunos,Vagas,Professor",
        "Intitulé,Crédits,Inscrits,Capacité,Enseignant",
        "Veranstaltung,Leistungspunkte,Teilnehmer,Plätze,Dozent",
        "DERS ADI,KREDİ,ÖĞRENCİ SAYISI,KONTENJAN,Öğretim Üyesi",
        "اسم المقرر,الساعات المعتمدة,عدد الطلاب,السعة,المحاضر",
        "课程名称,学分,选课人数,课容量,任课教师",
        "교과목명,학점,수강인원,정원,담당교수",
    ],
)
def test_the_usual_headers_of_other_languages(headers):
    name, *others = headers.split(",")
    mapping = suggested(f"{headers}\nKites,3,4,20,Ann Ash\nMoss,2,7,30,Bo Birch")
    assert mapping.name_columns == [name]
    assert mapping.columns == dict(
        zip((Field.UNITS, Field.STUDENTS, Field.CAPACITY, Field.TEACHER), others, strict=True)
    )


@pytest.mark.parametrize(("units", "expected"), [("ببجد", "گروه آموزشی درس"), ("بببب", "دانشکده درس")])
def test_the_department_is_the_column_that_divides_the_listing(units, expected):
    rows = (f"{at // 2},دانشکده {at // 2},{unit},3,4" for at, unit in enumerate(units))
    mapping = suggested("\n".join(["کد دانشکده درس,دانشکده درس,گروه آموزشی درس,کل,ثبت نام شده", *rows]))
    assert mapping.columns[Field.DEPARTMENT] == expected


def twice(*values, teachers=("Ann", "Ann")):
    """Six courses under each value, with other students each time."""
    return " ".join(
        f"KIT10{at},{teacher}_{'ABCDEF'[at]}sh,{value},{at + 1 + turn}"
        for turn, (value, teacher) in enumerate(zip(values, teachers, strict=True))
        for at in range(6)
    )


@pytest.mark.parametrize("terms", [("2031-09-01", "2032-01-20"), ("Michaelmas", "Lent"), ("I", "II")])
def test_terms_that_no_season_or_year_names(terms):
    with pytest.raises(AmbiguityError, match="several terms"):
        listing(table(twice(*terms)))
    assert [course.students for course in listing(table(twice(*terms)), term=terms[1]).courses] == [2, 3, 4, 5, 6, 7]


@pytest.mark.parametrize(
    "rows",
    [
        pytest.param(twice("2031-09-01", "2031-10-25", teachers=("Ann", "Bo")), id="halves of a term"),
        pytest.param(twice("Hill", "Harbour", teachers=("Ann", "Bo")), id="campuses"),
        pytest.param(twice("01", "02"), id="sorted by label"),
    ],
)
def test_blocks_of_rows_that_are_no_terms(rows):
    assert len(sizes(table(rows).replace("zqb", "Teacher"))) == 12


def test_terms_as_headings_get_a_warning():
    data = "Course,Units,Students\nAutumn 2031,,\nKites,3,4\nMoss,3,5\nSpring 2032,,\nKites,3,6\nInk,3,2"
    assert any("several terms (“Autumn 2031”, “Spring 2032”)" in warning for warning in listing(data).warnings)
    assert not any("terms" in warning for warning in listing(data.replace("Spring 2032", "Evenings")).warnings)


def test_a_small_part_of_a_larger_class_gets_a_warning():
    data = "Course,Programme,Teacher,Units,Students\nKites,Arts,Ann Ash,3,14\nKites,Crafts,Ann Ash,3,2\nInk,Arts,Bo,3,5"
    assert any("of a larger one (rows 2, 3)" in warning for warning in listing(data).warnings)
    assert listing(data.replace("Crafts,Ann Ash", "Crafts,Cy Elm")).warnings == []


def test_sections_that_name_one_of_them_as_their_parent():
    rows = "71001,71001,4 71002,71001,5 71003,,6 71004,71004,2 71005,71004,1 71006,,7"
    with pytest.raises(FindingQuestion) as raised:
        listing(table(rows))
    yes, no = raised.value.finding.answers
    assert (yes.field, yes.headers, yes.classes, no.classes) == (Field.TOGETHER, ("zqb",), 4, 6)


def test_a_class_total_is_not_taken_for_the_room():
    assert Field.ROOM not in suggested("Code,Room total,Units,Students\nKIT410,9,3,4\nKIT510,9,3,5").columns


def test_students_that_are_the_sum_of_two_columns_may_be_the_capacity():
    def doubts(capacities):
        rows = (f"K10{at},3,{seats},{at + 1},{seats - at - 1}" for at, seats in enumerate(capacities))
        data = "\n".join(["Code,Units,Students,zqa,zqb", *rows]).encode()
        return suggest_mapping(read_table(data, ReadOptions()), ReadOptions()).doubts.get(Field.STUDENTS)

    assert doubts([20, 20, 30, 20, 30, 20, 20, 30]) == ["Students", "zqa", "zqb"]
    assert doubts([21, 9, 14, 17, 30, 12, 19, 25]) is None


@pytest.mark.parametrize("status", ["fällt aus", "Inställd", "Anulada", "停开", "폐강"])
def test_cancelled_in_other_languages(status):
    assert sizes(f"Course,Units,Students,Status\nKites,3,4,\nMoss,3,5,{status}\nInk,3,6,") == [4, 6]


@pytest.mark.parametrize("footer", ["Yhteensä,,,8,9", "Total,,,8,9\nMedian,,,3,3\nLargest,,,3,4"])
def test_footers_in_unknown_words_are_no_classes(footer):
    rows = "KIT101,Kites,Ann Ash,3,4\nMOS101,Moss,Bo Birch,3,3\nINK101,Ink,Cy Elm,2,2"
    assert sizes(f"Code,Title,Teacher,Units,Students\n{rows}\n{footer}") == [4, 3, 2]
    assert sizes(f"Code,Title,Teacher,Units,Students\n{rows}\n,Thesis,,3,1") == [4, 3, 2, 1]
