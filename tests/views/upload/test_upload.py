import json
from decimal import Decimal

import pytest
from django.core.management import call_command

from planning.models import Adoption, Classification, Draft, SectionRecord, Semester
from planning.services.upload import drafts
from tests.support import registrars
from tests.support.builders import HEADER, csv_of
from tests.support.site import confirm, edit, fields_of, finished_run, submit, text_of, upload

pytestmark = pytest.mark.django_db
A, B, C = "A,3,2,1,1,4,100,10,0.5", "B,3,4,1,1,6,100,10,0.5", "C,3,7,1,1,8,100,10,0.5"
BY_RATES = {
    "default-degree": "MSc",
    "default-category": "Basic/general",
    "default-sessions": "4",
    "source-wage": "rates",
}


def beside(page, name):
    return page.request["PATH_INFO"].rsplit("/", 2)[0] + f"/{name}"


def test_nothing_is_saved_until_it_is_confirmed(web):
    review = upload(web, csv_of(A, "Big,3,40,1,1,4,100,10,0"), name="Spring")
    assert "Planned 1 Full-size class (10 or more students) 1 Rows read 2" in text_of(review)
    assert "Income 600 Overhead (50% of income) 300 Wages at the approved sessions 120" in text_of(review)
    assert not Semester.objects.exists()
    confirm(web, review)
    assert "saved or discarded" in text_of(confirm(web, review))
    assert [(record.semester.name, record.name) for record in SectionRecord.objects.all()] == [("Spring", "A")]


def test_a_failure_while_saving_leaves_nothing(web, monkeypatch):
    review = upload(web, csv_of(A, B))
    monkeypatch.setattr(drafts, "store_rates", lambda **_arguments: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        confirm(web, review)
    assert (Semester.objects.count(), SectionRecord.objects.count(), Draft.objects.count()) == (0, 0, 1)


def test_problems_are_mended_or_left_out_in_place(web):
    review = upload(web, csv_of(A, "=B,x,4,1,1,6,100,10,0.5", "C,3,7,9,1,8,100,10,0.5"))
    assert "2 rows have problems" in text_of(review)
    assert "Mend the rows" in text_of(confirm(web, review))
    assert "3,Units: This is not a number.,'=B,x" in web.get(beside(review, "problems.csv")).content.decode()
    confirm(web, submit(web, review, {"cell-3-1": "2", "out-4": "on"}))
    assert list(SectionRecord.objects.values_list("name", "units")) == [("A", 3), ("=B", 2)]


def test_pasted_cells(web):
    confirm(web, edit(web, "/upload/", {"pasted": csv_of(A).decode().replace(",", "\t")}))
    assert SectionRecord.objects.get().fee == 100


def test_a_question_is_asked_and_answered(web):
    question = upload(web, csv_of("A;3;2;1;1;4;1.704;10;0", header=HEADER.replace(",", ";")))
    assert "decimals or thousands" in text_of(question)
    confirm(web, web.post(beside(question, "answer/"), {"decimal": "comma"}, follow=True))
    assert SectionRecord.objects.get().fee == 1704


def test_a_pdf_is_refused_at_once(web):
    assert "This file is a PDF" in text_of(upload(web, b"%PDF-1.4"))
    assert not Draft.objects.exists()


def american_review(web, **settings):
    match = upload(web, registrars.AMERICAN, **settings)
    assert "Choose a column, or give a value for all." in text_of(submit(web, match))
    match = submit(web, match, {"column-degree": "Course level", "refresh": "1"})
    (graduate,) = (name for name, field in match.context["form"].fields.items() if field.label == "Graduate (1×)")
    return submit(web, submit(web, match, {**BY_RATES, graduate: "PhD"}), {"wage.1.1": "50", "wage.2.1": "70"})


def test_a_registrars_file_with_mapped_values_and_rates(web):
    confirm(web, american_review(web))
    semester = Semester.objects.get()
    assert semester.currency == "USD"
    assert list(semester.courses.values_list("degree", "wage")) == [(1, 50), (2, 70), (1, 50)]

    rates = f"/semesters/{semester.pk}/rates/"
    assert "2 courses were updated" in text_of(edit(web, rates, {"wage.1.1": "55.5"}))
    assert "cannot be left empty" in text_of(edit(web, rates, {"wage.2.1": ""}))
    assert list(semester.courses.values_list("wage", flat=True)) == [Decimal("55.5"), 70, Decimal("55.5")]


def test_the_next_semester_reuses_the_mapping_and_copies_the_rates(web):
    confirm(web, american_review(web))
    rates = upload(web, registrars.AMERICAN, name="Next")
    review = submit(web, submit(web, rates, {"copy": "", "source": Semester.objects.get().pk}))
    assert "were matched in the same way" in text_of(review)
    confirm(web, review)
    assert list(Semester.objects.get(name="Next").courses.values_list("wage", flat=True)) == [50, 70, 50]


def test_the_downloaded_mapping_gives_the_command_the_same_front(web, user, tmp_path, capsys):
    review = american_review(web)
    (tmp_path / "mapping.json").write_bytes(web.get(beside(review, "mapping.json")).content)
    (tmp_path / "courses.csv").write_bytes(registrars.AMERICAN)
    confirm(web, review)
    call_command("plan", tmp_path / "courses.csv", "--mapping", tmp_path / "mapping.json", "--json")
    printed = [plan["profit"] for plan in json.loads(capsys.readouterr().out)["front"]]
    assert printed == finished_run(Semester.objects.get(), user).front.profits


def test_uploading_again_shows_the_changes_and_keeps_the_rest(web, user):
    confirm(web, upload(web, csv_of(A, B)))
    semester = Semester.objects.get()
    edit(web, f"/semesters/{semester.pk}/bounds/", {"upper-1.1.1": "5"})
    run = finished_run(semester, user)
    web.post(f"/runs/{run.pk}/plans/10/adopt/")
    review = upload(web, csv_of(A.replace(",2,", ",1,"), C), semester)
    assert "1 added, 1 changed, 1 removed, 0 unchanged" in text_of(review)
    assert "A Students 2 1" in text_of(review)
    confirm(web, review)
    assert fields_of(web.get(f"/semesters/{semester.pk}/bounds/"))["upper-1.1.1"] == "5"
    assert [item.name for item in Adoption.objects.get().run.inputs.thaw().courses] == ["A", "B"]


def test_a_review_that_another_edit_has_overtaken_is_not_saved(web):
    confirm(web, upload(web, csv_of(A)))
    semester = Semester.objects.get()
    review = upload(web, csv_of(B), semester)
    confirm(web, upload(web, csv_of(C), semester))
    assert "changed since you opened the review" in text_of(confirm(web, review))
    assert semester.courses.get().name == "C"


def test_changing_the_classification_leaves_earlier_semesters_alone(web):
    pattern = Classification.objects.create(name="Standard")
    confirm(web, upload(web, csv_of(B), name="Old"))
    edit(web, f"/admin/planning/classification/{pattern.pk}/change/", {"bands": "1-4\n5-12", "degrees": "Tutor"})
    confirm(web, upload(web, csv_of(B), name="New"))
    labels = [semester.scheme.label(semester.load_inputs().courses[0].group) for semester in Semester.objects.all()]
    assert labels == ["3-5 students, MSc, Basic/general", "1-4 students, Tutor, Basic/general"]


def test_a_file_in_another_currency_is_pointed_out(web):
    dollars = csv_of("A,3,2,1,1,4,$100,$10,0")
    assert "marked as USD, but the semester's currency is IRR" in text_of(upload(web, dollars, currency="IRR"))
    assert "marked as" not in text_of(upload(web, dollars, currency="usd"))


def test_saving_never_drops_an_edit_of_the_rows_or_the_name(web):
    review = upload(web, csv_of(A, "B,3,7,2,1,8,100,10,0.5"))
    edits = {"cell-2-1": "4", "out-3": "on", "name": "Spring"}
    again = submit(web, review, edits, to=beside(review, "confirm/"))
    assert "applied, but not saved yet" in text_of(again)
    confirm(web, again)
    assert list(SectionRecord.objects.values_list("semester__name", "name", "units")) == [("Spring", "A", 4)]


def test_the_review_states_the_overhead_share_apart_from_the_fixed_cost(web):
    review = upload(web, csv_of("A,3,2,1,1,4,100,10,"), default_overhead="50%", fixed_cost="7")
    assert "Overhead (50% of income) 300 Fixed cost 7" in text_of(review)
