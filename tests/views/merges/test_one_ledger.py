"""Merges beside exceptions, scenarios, weights and later enrolment. Every page and file gives the same figures."""

import csv
import io
from dataclasses import replace
from decimal import Decimal

import openpyxl
import pytest

from planning.domain.common.fields import Field
from planning.domain.merging.assumptions import MergeAssumptions
from planning.domain.merging.case import Action
from planning.domain.model.inputs import Counting
from planning.domain.model.rates import rate_key
from planning.domain.model.scheme import Scheme
from planning.models import Scenario, Semester, User
from planning.services.after_adoption.follow_up import FollowUp
from planning.services.editing import class_exceptions, weights
from planning.services.editing.semesters import after_edit
from planning.services.merges import decisions
from planning.services.merges.runs import Merging, request_merge_run
from planning.services.plans import adoptions
from planning.services.plans.runs import Result
from planning.services.queue.execution import execute_run
from planning.services.upload import drafts
from tests.support.builders import DATA
from tests.support.site import edit, finished_run, submit, text_of

SIXTEEN = (DATA / "merging/sixteen.csv").read_bytes()


class Autumn:
    def __init__(self, user, content=SIXTEEN, rates=None):
        self.user = user
        self.pk = self.upload(content, Semester(name="Autumn", fixed_cost=Decimal(700)), rates).pk

    @property
    def semester(self):
        return Semester.objects.get(pk=self.pk)

    def upload(self, content, semester=None, rates=None):
        draft = drafts.start_upload(
            user=self.user, semester=semester or self.semester, file_name="a.csv", content=content
        )
        if rates:
            drafts.set_mapping(draft=draft, mapping=replace(drafts.Upload(draft).mapping, from_rates=[Field.SESSIONS]))
            drafts.set_rates(upload=drafts.Upload(draft), rates=rates)
        upload = drafts.Upload(draft)
        return drafts.confirm(upload=upload, review_token=upload.review_token, user=self.user)

    def section(self, name):
        return self.semester.records.get(name=name)

    def solved(self):
        execute_run(request_merge_run(semester=self.semester, user=self.user).pk)
        return Merging(self.semester)

    def merge(self, *pairs):
        for mover, host in pairs:
            action = Action(self.section(mover).pk, host and self.section(host).pk)
            decisions.accept(semester=self.semester, action=action, user=self.user)
        merging = self.solved()
        point = {"variant": merging.variant, "students": merging.front.students[0]}
        decisions.apply_point(semester=self.semester, user=self.user, **point)

    def result(self):
        return Result(finished_run(self.semester, self.user))

    def adopt(self, index=3):
        result = self.result()
        adoptions.adopt(result=result, plan=result.front[index], user=self.user)
        return f"/runs/{result.run.pk}/plans/{result.front[index].ref}/"

    def today(self):
        return FollowUp(adoptions.adoption_in_force(self.semester), self.semester)


@pytest.fixture
def autumn(user):
    return Autumn(user)


@pytest.fixture
def merged(autumn, user):
    terms = MergeAssumptions(allow_closing=True, cancel_fee=Decimal(60))
    decisions.save_terms(semester=autumn.semester, terms=terms, at=None, user=user)
    class_exceptions.make_exception(record=autumn.section("CHE-B"), sessions=9, reason="Laboratory", user=user)
    class_exceptions.make_exception(record=autumn.section("GEO-A"), sessions=3, reason="Field trip", user=user)
    autumn.merge(("ALG-A", "ALG-B"), ("BIO-A", "BIO-B"), ("CHE-A", "CHE-B"), ("LAT-A", None))
    return autumn


def rate_table(laboratories, others):
    return {
        rate_key("sessions", group): Decimal((laboratories if group.category == 3 else others)[group.band - 1])
        for group in Scheme().groups()
    }


def test_a_new_group_takes_its_own_rate_and_lifts_nothing(user):
    autumn = Autumn(user, (DATA / "merging/empty_group_rates.csv").read_bytes(), rate_table((7, 9, 10), (6, 12, 14)))
    autumn.merge(("LAB1-A", "LAB1-B"))
    top = autumn.result().front[0].by_id()
    assert (top["2.1.3"], top["3.1.3"]) == (9, 10)


def test_a_class_that_falls_below_the_plans_smallest_gets_the_institutes_minimum(user):
    content = (DATA / "merging/empty_group_rates.csv").read_bytes().replace(b"MAJ3-A,1,2,", b"MAJ3-A,1,3,")
    autumn = Autumn(user, content, rate_table((7, 9, 10), (6, 12, 14)))
    autumn.adopt(0)
    autumn.upload(content.replace(b"MAJ1-A,3,4,", b"MAJ1-A,3,1,"))
    assert [(move.then.sessions, move.sessions) for move in autumn.today().moves] == [(12, 6)]


def test_a_class_that_fills_loses_its_exception_and_stays_on_the_pages(web, merged):
    base = merged.adopt()
    said = "“CHE-B [106]” fills, with 11 students, and gets a full term of 16 sessions. That ends its exception."
    for url in (f"/semesters/{merged.pk}/plans/", f"{base}report/"):
        assert said in text_of(web.get(url, follow=True))
    assert "gets a full term of 16 sessions. That ends" in text_of(web.get(f"/semesters/{merged.pk}/merging/"))
    assert "1 course, with its own sessions" in text_of(web.get(f"/semesters/{merged.pk}/bounds/"))


def test_every_sheet_and_page_has_one_count_one_profit_and_the_typed_fixed_cost(web, merged):
    base = merged.adopt()
    profit = merged.today().then.profit
    book = openpyxl.load_workbook(io.BytesIO(web.get(f"{base}plan.xlsx").content), data_only=True)
    names = ("Courses", "Sections", "Teachers", "Groups", "Ledger")
    totals = {name: dict(zip(rows[0], rows[-1], strict=True)) for name in names for rows in [list(book[name].values)]}
    summary = {row[0]: row[2] for row in book["Summary"].values}
    assert {sheet["Students"] for sheet in totals.values()} == {summary["Students"]} == {61}
    assert (summary["Fixed cost"], summary["Cancellation fees"], summary["Profit"]) == (700, 240, profit)
    assert totals["Ledger"]["Profit"] == totals["Groups"]["Margin after overhead"] - 700 == profit
    assert "Exception: Field trip" in {cell for row in book["Courses"].values for cell in row}
    for path in ("report/", "ledger/"):
        text = text_of(web.get(base + path))
        assert "Students 61" in text
        assert f"Profit {profit:,.0f}" in text
    for path in ("plan.csv", "ledger/?format=csv"):
        rows = csv.DictReader(io.StringIO(web.get(base + path).content.decode("utf-8-sig")))
        assert sum(Decimal(row["Profit"]) for row in rows) == profit
    for view in ("group", "course", "department"):
        rows = web.get(f"{base}break-even/?by={view}").context["rows"]
        assert sum(row["account"].margin for row in rows) - 700 == profit
    assert web.get(f"{base}break-even/?group=moved&by=source").context["account"].students == 9


def test_the_ledger_narrows_to_some_lines_and_keeps_pay_from_who_may_not_see_it(web, client, merged):
    base = merged.adopt()
    assert [line.name for line, _remark in web.get(f"{base}ledger/?kind=closed").context["rows"]] == ["LAT-A"]
    assert web.get(f"{base}ledger/?teacher=Teacher 01").context["students"] == 2 + 8
    assert web.get(f"{base}ledger/?group=9.9.9").status_code == 404
    client.force_login(User.objects.create(username="clerk", sees_pay=False))
    assert "Wages" in text_of(client.get(f"{base}ledger/"))
    for query in ("?kind=filled", "?teacher=Teacher 06", "?format=csv"):
        assert b"Wages" not in client.get(f"{base}ledger/{query}").content


def test_the_gain_is_the_same_on_merging_and_in_the_report(web, user, merged):
    def gains():
        pages = (f"/semesters/{merged.pk}/merging/", f"/runs/{merged.result().run.pk}/plans/%s/report/")
        merged.solved()
        texts = text_of(web.get(pages[0])), text_of(web.get(pages[1] % merged.result().front[0].ref))
        return {text.partition("whose profit goes from ")[2].partition(". ")[0] for text in texts}

    (first,) = gains()
    edit(web, f"/semesters/{merged.pk}/merging/", {"at": merged.solved().front_before.sessions[-1]})
    (dearest,) = gains()
    assert "" != first != dearest
    weights.save_weights(semester=merged.semester, counting=Counting.STUDENTS, typed={}, judgements={}, user=user)
    assert gains() == {dearest}


def test_a_merge_after_adoption_adds_its_gain_to_today_and_undoing_it_restores(user, merged):
    merged.adopt(-1)
    merged.merge(("DAN-A", "DAN-B"))
    assert merged.today().change == merged.semester.load_inputs().applied.merges[-1].gain > 0
    latest = merged.semester.merge_decisions.last()
    decisions.withdraw(semester=merged.semester, decision_id=latest.pk, user=user)
    assert not merged.today().has_changed


def test_a_scenario_after_merging_names_a_merged_class_and_gives_its_preview(web, merged):
    changes = {"name": "Dearer", "fee_percent-all": "7", "extra_students-all": "1", "students_by_course": "ALG-A: 1"}
    edit(web, f"/semesters/{merged.pk}/what-if/new/", changes)
    scenario = Scenario.objects.get()
    preview = Result(merged.semester.runs.get(variant=scenario.variant))
    submit(web, web.get(f"/semesters/{merged.pk}/what-if/{scenario.pk}/promote/"))
    result = merged.result()
    assert (result.inputs.courses, result.inputs.applied) == (preview.inputs.courses, preview.inputs.applied)
    assert result.front == preview.front
    assert (merged.section("BIO-B").students, merged.section("BIO-B").fee) == (21, 428)


def test_a_scenarios_result_lapses_when_a_full_size_class_changes(web, autumn):
    edit(web, f"/semesters/{autumn.pk}/what-if/new/", {"name": "Fewer", "extra_students-all": "-1"})
    assert not web.get(f"/semesters/{autumn.pk}/what-if/").context["needs_run"]
    autumn.upload(SIXTEEN.replace(b"BIO-B,2,20,", b"BIO-B,2,10,"))
    assert web.get(f"/semesters/{autumn.pk}/what-if/").context["needs_run"]


def test_a_scenario_asks_which_class_of_one_name_is_meant(web, user):
    autumn = Autumn(user, SIXTEEN.replace(b"ALG-B", b"ALG-A"))
    url = f"/semesters/{autumn.pk}/what-if/new/"
    refused = edit(web, url, {"name": "One", "students_by_course": "ALG-A: 1"})
    assert "Write one of these: ALG-A [101]; ALG-A [102]" in text_of(refused)
    edit(web, url, {"name": "One", "students_by_course": "ALG-A [102]: 1"})
    assert [one.students for one in autumn.semester.load_inputs(Scenario.objects.get().changes).courses[:2]] == [2, 1]


def test_a_closing_does_not_pass_to_the_class_that_gets_its_id(merged):
    pk, other = merged.section("LAT-A").pk, merged.section("JAP-A")
    merged.semester.records.filter(pk__in=[pk, other.pk]).delete()
    other.pk = pk
    other.save(force_insert=True)
    after_edit(merged.semester)
    assert [merge.mover.name for merge in merged.semester.load_inputs().applied.merges] == ["ALG-A", "BIO-A", "CHE-A"]


def test_plans_says_whether_its_result_is_with_merges(web, user, autumn):
    def plans():
        return text_of(web.get(f"/semesters/{autumn.pk}/plans/", follow=True))

    autumn.result()
    autumn.merge(("ALG-A", "ALG-B"))
    assert "found before the merges were applied" in plans()
    with_merges = autumn.result().run
    assert "These plans are with the applied merges. Merging 1 class" in plans()
    decisions.withdraw(semester=autumn.semester, decision_id=None, user=user)
    assert "again the result from before merging" in plans()
    assert "merges that are no longer applied" in text_of(web.get(with_merges.get_absolute_url()))
