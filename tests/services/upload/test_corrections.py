"""What becomes of corrections when the listing is uploaded again, in the browser's way and in the nightly import."""

from decimal import Decimal

import pytest
from django.core.exceptions import PermissionDenied

from planning.domain.common.errors import PlanningError
from planning.domain.common.fields import Field
from planning.importing.corrections.outcome import answer_key
from planning.importing.listing import RowEdits
from planning.importing.vocabulary.mapping import WageBasis
from planning.models import LastUpload, SavedMapping, SectionRecord, Semester, User
from planning.services.editing import class_exceptions, classes, corrections, sections
from planning.services.editing.copy_previous import create_semester, last_to_take_over, taken_over
from planning.services.editing.rates import save_rates
from planning.services.editing.values_for_all import save_values_for_all
from planning.services.upload import drafts, reading, unattended
from planning.services.upload.unattended import NeedsPersonError, refresh_semester
from tests.support.again import (
    FIRST_EDITS,
    FOR_ALL,
    NO_IDS1,
    NO_IDS2,
    SECOND_WEEK,
    WEEK1,
    WEEK2,
    begin,
    corrected_first_week,
    planned,
    save,
    typed,
    uploaded,
)


def nightly(semester, content):
    return refresh_semester(semester=Semester.objects.get(pk=semester.pk), file_name="n.csv", content=content)


@pytest.fixture(params=["browser", "nightly"])
def again(request, user):
    return nightly if request.param == "nightly" else lambda semester, content: uploaded(user, content, semester)


def reversed_rows(content):
    header, *rows = content.splitlines(keepends=True)
    return b"".join([header, *rows[::-1]])


def kinds(semester):
    return sorted(semester.corrections.values_list("kind", "field"))


def undo(user, semester, **which):
    return corrections.undo_correction(semester=semester, key=semester.corrections.filter(**which)[0].pk, user=user)


@pytest.mark.parametrize("content", [WEEK2, reversed_rows(WEEK2)], ids=["in order", "reversed"])
def test_all_six_corrections_hold(user, again, content):
    semester = corrected_first_week(user)
    before = list(semester.corrections.values())
    again(semester, content)
    assert planned(semester) == SECOND_WEEK
    assert list(semester.corrections.values()) == before


def test_the_review_lists_only_the_registrars_three_changes(user):
    semester = corrected_first_week(user)
    upload = drafts.Upload(begin(user, WEEK2, semester))
    assert not upload.needs_matching
    assert len(upload.planned_rows) == len(upload.reading.planned) == len(SECOND_WEEK)
    changes = [
        (entry.subject.split()[-1], entry.field, entry.before) for entry in upload.changes.entries(semester.scheme)
    ]
    assert changes == [("Rome", "Students", "2"), ("Drawing", "Students", "8"), ("Quantum", "Added", "")]


def joined_without_ids(user):
    semester = uploaded(user, NO_IDS1)
    records = semester.records.filter(teacher__in=["Teacher Two", "Teacher Three"])
    classes.join_classes(semester=semester, records=records, user=user)
    return semester


def joined_teachers(semester):
    return sorted(semester.records.exclude(joined="").values_list("teacher", flat=True))


def test_without_ids_a_join_follows_the_teacher(user, again):
    semester = joined_without_ids(user)
    again(semester, NO_IDS2)
    assert joined_teachers(semester) == ["Teacher Three", "Teacher Two"]
    assert sorted(course.students for course in semester.planned_courses().values()) == [1, 5, 8]


def test_where_two_sections_fit_equally_a_person_is_asked(user):
    semester, twice = joined_without_ids(user), NO_IDS2.replace(b"Teacher Four", b"Teacher Three")
    with pytest.raises(NeedsPersonError, match=r"does not tell which section it is \(rows 4, 5"):
        nightly(semester, twice)
    draft = begin(user, twice, semester)
    with pytest.raises(PlanningError, match="Answer the questions"):
        save(user, draft)
    (question,) = drafts.Upload(draft).corrections.unclear
    drafts.answer_about_corrections(draft=draft, answers={question.key: "5"}, user=user)
    save(user, draft)
    assert sorted(course.students for course in semester.planned_courses().values()) == [1, 5, 8]


def test_a_correction_goes_when_the_listing_equals_it(user, again):
    semester = corrected_first_week(user)
    again(
        semester,
        WEEK2.replace(b",3x,", b",3.0,").replace(b"XL1", b"").replace(b"C1,", b"C1,R").replace(b"C2,", b"C2,R"),
    )
    assert planned(semester) == SECOND_WEEK
    assert kinds(semester) == [("left_out", ""), ("value", "units"), ("value", "wage")]


def test_the_registrars_count_replaces_a_corrected_one_with_a_notice(user):
    semester = corrected_first_week(user)
    typed(user, semester, "Drawing", students=5)
    typed(user, semester, "Optics", students=6)
    (notice,) = nightly(semester, WEEK2).warnings
    assert "the registrar now counts 9 students, which replaces the corrected 5" in notice
    assert planned(semester) == SECOND_WEEK | {"1010": (6, 4, 70)}


DISPUTED = WEEK2.replace(b"Ecology,12,", b"Ecology,4,")


@pytest.mark.parametrize(("answer", "units"), [("ours", 2), ("registrars", 4)])
def test_where_both_changed_a_value_the_review_asks_once(user, answer, units):
    semester = corrected_first_week(user)
    draft = begin(user, DISPUTED, semester)
    (disputed,) = drafts.Upload(draft).corrections.disputed
    with pytest.raises(PlanningError, match="Answer the questions"):
        save(user, draft)
    drafts.answer_about_corrections(draft=draft, answers={answer_key(disputed): answer}, user=user)
    save(user, draft)
    uploaded(user, DISPUTED, semester)
    assert planned(semester) == SECOND_WEEK | {"1005": (5, units, 60)}


def test_the_nightly_import_keeps_a_disputed_correction_saves_the_rest_and_flags_it(user):
    semester = corrected_first_week(user)
    assert "Units: the registrar now has 4. The correction to 2 was kept" in nightly(semester, DISPUTED).warnings[-1]
    assert planned(semester) == SECOND_WEEK
    assert len(drafts.Upload(begin(user, DISPUTED, semester)).corrections.disputed) == 1
    undo(user, semester, latest__isnull=False)
    assert planned(semester)["1005"] == (5, 4, 60)


def test_a_correction_sleeps_and_returns_with_its_section_only(user, again):
    semester = corrected_first_week(user)
    again(semester, WEEK2.replace(b"1010,", b"1012,").replace(b"1009,", b"1013,"))
    assert (planned(semester)["1012"], planned(semester)["1013"]) == ((7, 4, 60), (1, 2, 60))
    assert semester.corrections.filter(asleep=True).count() == 2
    again(semester, WEEK2)
    assert planned(semester) == SECOND_WEEK
    assert not semester.corrections.filter(asleep=True)


def add(user, semester, **values):
    usual = {"students": 3, "units": Decimal(2), "degree": 1, "category": 1, "sessions": 8}
    record = SectionRecord(semester=semester, fee=Decimal(500), wage=Decimal(45), **usual | values)
    sections.save_section(record=record, user=user)


def test_added_and_deleted_sections_keeps_and_exceptions_hold(user, again):
    semester = corrected_first_week(user)
    add(user, semester, name="Pottery")
    sections.delete_sections(semester=semester, records=semester.records.filter(section_id="1010"), user=user)
    class_exceptions.make_exception(
        record=semester.records.get(section_id="1004"), sessions=11, reason="Lab", user=user
    )
    typed(user, semester, "Drawing", keep="Needed", name="Sketching")
    assert len(drafts.Upload(begin(user, WEEK2, semester)).planned_rows) == 8
    again(semester, reversed_rows(WEEK2))
    assert planned(semester) == {key: one for key, one in SECOND_WEEK.items() if key != "1010"} | {
        "Pottery": (3, 2, 45)
    }
    assert semester.records.get(section_id="1004").own_sessions == 11
    assert semester.records.get(name="Sketching").keep == "Needed"
    undo(user, semester, kind="deleted")
    undo(user, semester, kind="added")
    assert planned(semester) == SECOND_WEEK


def test_an_added_section_that_the_registrar_then_lists_is_counted_once(user, again):
    semester = corrected_first_week(user)
    add(user, semester, name="Quantum", section_id="1011", units=Decimal(3))
    if again is nightly:
        again(semester, WEEK2)
    else:
        draft = begin(user, WEEK2, semester)
        answers = dict.fromkeys(map(answer_key, drafts.Upload(draft).corrections.disputed), "registrars")
        drafts.answer_about_corrections(draft=draft, answers=answers, user=user)
        save(user, draft)
    assert planned(semester) == SECOND_WEEK | {"1011": (2, 3, 45)}
    assert ("added", "") not in kinds(semester)


def test_undoing_everything_gives_the_listing_as_it_was_last_read(user):
    semester = corrected_first_week(user)
    nightly(semester, WEEK2.replace(b"Dummy section,2,1", b"Dummy section,2,2"))
    unreadable = semester.corrections.get(section__section_id="1004")
    with pytest.raises(PlanningError, match="cannot be read"):
        undo(user, semester, pk=unreadable.pk)
    for which in ({"kind": "left_out"}, {"field": "wage"}, {"section__section_id": "1005"}, *[{"field": "joined"}] * 2):
        assert undo(user, semester, **which)
    assert kinds(semester) == [("value", "units")]
    listed = WEEK2.replace(b"Dummy section,2,1", b"Dummy section,2,2").replace(b",3x,", b",3,")
    assert planned(semester) == planned(uploaded(user, listed, defaults=FOR_ALL, name="Plain"))


def test_typing_the_listed_value_again_ends_the_correction(user):
    semester = corrected_first_week(user)
    typed(user, semester, "Optics", wage=Decimal(60))
    typed(user, semester, "Ecology", units=Decimal(5))
    assert semester.corrections.get(section__section_id="1005").listed == {"units": "12"}
    assert not semester.corrections.filter(field="wage")
    assert semester.records.get(section_id="1010").wage_from_teachers


def test_a_row_that_is_no_section_and_a_cell_that_is_no_value_are_repaired_each_time(user, again):
    def damaged(content):
        return content.replace(b"1009,ART,999,01,", b"1009,ART,999,01,,,").replace(b"11:15,A2,XL1", b"11:15,A2,XL9", 1)

    edits = RowEdits({**FIRST_EDITS.mended, 3: {"Cross List": "XL1"}}, {10})
    semester = uploaded(user, damaged(WEEK1), defaults=FOR_ALL, edits=edits)
    again(semester, reversed_rows(damaged(WEEK2)))
    assert kinds(semester) == [("cell", "Cross List"), ("row", ""), ("value", "units"), ("value", "units")]
    assert planned(semester)["1002"] == (7, 3, 60)
    assert "1009" not in planned(semester)


def test_a_value_that_follows_the_rate_table_is_no_correction_until_it_is_typed(user, again):
    draft = begin(
        user,
        WEEK1,
        defaults={k: v for k, v in FOR_ALL.items() if k is not Field.WAGE},
        edits=FIRST_EDITS,
        from_rates=[Field.WAGE],
    )
    rates = {f"wage.{degree}.{category}": Decimal(60) for degree in (1, 2, 3) for category in (1, 2, 3)}
    drafts.set_rates(upload=drafts.Upload(draft), rates=rates, user=user)
    semester = save(user, draft)
    typed(user, semester, "Optics", wage=Decimal(70))
    save_rates(semester=semester, rates=dict.fromkeys(rates, Decimal(65)), user=user)
    again(semester, WEEK2)
    assert {key: wage for key, (*_rest, wage) in planned(semester).items() if wage != 65} == {"1010": 70}
    undo(user, semester, field="wage")
    assert planned(semester)["1010"] == (7, 4, 65)


def test_a_value_for_all_is_changed_under_the_corrections_and_lasts(user, again):
    semester = corrected_first_week(user)
    assert save_values_for_all(semester=semester, values={Field.WAGE: "66"}, user=user) == 8
    again(semester, WEEK2)
    assert sorted(semester.records.values_list("wage", flat=True)) == [66] * 9 + [70]
    save_values_for_all(semester=semester, values={Field.WAGE: "68"}, user=user)
    undo(user, semester, field="wage")
    undo(user, semester, kind="left_out")
    assert set(semester.records.values_list("wage", flat=True)) == {68}


def test_a_value_for_all_beside_a_column_changes_only_the_empty_cells(user):
    content = NO_IDS1.replace(b"55,Teacher Two", b",Teacher Two")
    semester = uploaded(user, content, defaults={Field.WAGE: "55"}, wage_basis=WageBasis.SESSION)
    save_values_for_all(semester=semester, values={Field.WAGE: "80"}, user=user)
    assert list(semester.records.values_list("wage", flat=True)) == [40, *[Decimal("27.5")] * 3]


def test_each_semester_has_its_own_values_for_all(user, again):
    autumn = corrected_first_week(user)
    borrowed = drafts.Upload(begin(user, WEEK1, name="Spring"))
    assert borrowed.mapping.missing() == [Field.FEE, Field.WAGE]
    uploaded(user, WEEK1, name="Spring", defaults={Field.FEE: "9000", Field.WAGE: "800"}, edits=FIRST_EDITS)
    again(autumn, WEEK2)
    assert set(autumn.records.values_list("fee", flat=True)) == {500}


@pytest.mark.parametrize(("currency", "missing"), [("Toman", []), ("IRR", [Field.FEE, Field.WAGE])])
def test_rules_are_taken_over_and_money_only_in_the_same_currency(user, currency, missing):
    corrected_first_week(user)
    Semester.objects.update(currency="Toman", size_rule=False, degree_gap=2)
    spring = Semester(name="Spring", currency=currency)
    create_semester(semester=spring, taken=taken_over(last_to_take_over(), spring), user=user)
    spring.refresh_from_db()
    assert (spring.size_rule, spring.degree_rule, spring.degree_gap) == (False, True, 2)
    assert drafts.Upload(begin(user, WEEK1, spring)).mapping.missing() == missing


@pytest.mark.parametrize(("fee", "missing"), [("500", []), ("9000", [Field.FEE, Field.WAGE])])
def test_amounts_that_1_0_0_kept_by_headers_go_only_to_the_semester_that_has_them(user, fee, missing):
    semester = corrected_first_week(user)
    mapping = LastUpload.objects.get().mapping
    SavedMapping.objects.update(mapping=mapping | {"defaults": mapping["defaults"] | {"fee": fee}})
    LastUpload.objects.all().delete()
    assert drafts.Upload(begin(user, WEEK2, semester)).mapping.missing() == missing


def with_column(content, header, cell):
    first, *rows = content.splitlines()
    return b"\n".join([first + b"," + header, *(row + b"," + cell for row in rows), b""])


def test_an_extra_column_leaves_the_known_ones_matched(user, again):
    semester, wider = corrected_first_week(user), with_column(WEEK2, b"Remarks", b"x")
    again(semester, wider)
    assert planned(semester) == SECOND_WEEK
    other = drafts.Upload(begin(user, with_column(wider, b"Colour", b"red"), name="Spring"))
    assert other.mapping.defaults[Field.SESSIONS] == "8"


def test_a_new_column_that_would_be_read_needs_a_look(user):
    semester, wider = corrected_first_week(user), with_column(WEEK2, b"Fee", b"450")
    assert drafts.Upload(begin(user, wider, semester)).needs_matching
    with pytest.raises(NeedsPersonError, match="New: “Fee”"):
        nightly(semester, wider)


@pytest.mark.parametrize(
    "meanwhile",
    [
        lambda user, semester: uploaded(user, WEEK1.replace(b"Calculus,3,25", b"Calculus,3,28"), semester),
        lambda user, semester: typed(user, semester, "Calculus", capacity=40),
    ],
)
def test_an_open_review_notices_a_change_to_a_full_size_class(user, meanwhile):
    semester = corrected_first_week(user)
    draft = begin(user, WEEK2, semester)
    token = drafts.Upload(draft).review_token
    meanwhile(user, semester)
    draft.refresh_from_db()
    with pytest.raises(PlanningError, match="changed since you opened the review"):
        drafts.confirm(upload=drafts.Upload(draft), review_token=token, user=user)


def test_the_nightly_import_reads_again_if_someone_edits_meanwhile(user, monkeypatch):
    semester, locked = corrected_first_week(user), unattended.locked

    def edit_then_lock(semester_id):
        typed(user, semester, "Drawing", wage=Decimal(75))
        return locked(semester_id)

    monkeypatch.setattr(unattended, "locked", edit_then_lock)
    nightly(semester, WEEK2)
    assert planned(semester) == SECOND_WEEK | {"1008": (9, 2, 75)}


def test_a_discarded_upload_is_released_and_only_its_owner_changes_it(user, monkeypatch):
    draft, reads, read_table = begin(user, NO_IDS1), [], reading.read_table
    monkeypatch.setattr(reading, "read_table", lambda *args: reads.append(1) or read_table(*args))
    with pytest.raises(PermissionDenied):
        drafts.discard(draft=draft, user=User.objects.create(username="other", is_superuser=True))
    assert (len(drafts.Upload(draft).table.rows), len(reads)) == (4, 0)
    drafts.discard(draft=draft, user=user)
    assert (len(drafts.Upload(draft).table.rows), len(reads)) == (4, 1)
