from datetime import timedelta

import pytest
from django.core.exceptions import PermissionDenied
from django.core.management import call_command

from planning.domain.forecast.merges import should_wait
from planning.domain.merging.case import Action
from planning.domain.model.scheme import Group
from planning.models import CountedTerm, DayCounts, Semester, User
from planning.models.editions import Edition
from planning.services.after_adoption.editions import next_edition
from planning.services.editing.sections import delete_sections
from planning.services.example import add_example, remove_example
from planning.services.forecast import counts, past_terms
from planning.services.forecast.forecasts import ForecastState, SemesterForecast
from planning.services.merges.runs import Merging, request_merge_run
from planning.services.merges.setting_aside import set_aside
from planning.services.plans.adoptions import adopt
from planning.services.plans.runs import Result
from planning.services.queue.execution import execute_run
from planning.services.site.backups import restore_backup, write_backup
from planning.services.upload.unattended import refresh_semester
from tests.support.again import FOR_ALL, NO_IDS1, NO_IDS2, uploaded
from tests.support.forecast import days_ago, last_year, listing, on_day, plain_term
from tests.support.site import apply_action, finished_run


def upload_on(user, days, content, semester=None, **options):
    with on_day(days_ago(days)):
        return uploaded(user, content, semester, **options)


def sizes(semester, **lookup):
    return [size for _day, size in counts.sizes_over_time(semester, {semester.records.get(**lookup).pk})]


def forecast(semester):
    return SemesterForecast(Semester.objects.get(pk=semester.pk))


def test_every_upload_and_nightly_import_keeps_its_day(user):
    semester = upload_on(user, 4, listing([3, 7]))
    upload_on(user, 4, listing([4, 7]), semester)
    upload_on(user, 3, listing([5, 7, 2]), semester)
    for days, content in ((2, listing([5, 7, 2])), (1, listing([5, 7, 2]) + b"\n"), (0, listing([6, 7, 2]))):
        with on_day(days_ago(days)):
            refresh_semester(semester=semester, file_name="night.csv", content=content, dry_run=True)
            assert not DayCounts.objects.filter(day=days_ago(0)).exists()
            refresh_semester(semester=semester, file_name="night.csv", content=content)
    assert sizes(semester, section_id="100") == [4, 5, 5, 5, 6]
    assert sizes(semester, section_id="102") == [None, 2, 2, 2, 2]


def test_a_section_without_an_id_keeps_its_own_counts(user):
    semester = upload_on(user, 7, NO_IDS1, defaults=FOR_ALL)
    before = {(record.name, record.teacher): record.students for record in semester.records}
    upload_on(user, 0, NO_IDS2, semester)
    for record in semester.records:
        assert sizes(semester, pk=record.pk) == [before[record.name, record.teacher], record.students]


def test_a_day_of_counts_is_small(user):
    upload_on(user, 0, listing([number % 37 for number in range(1000)]))
    assert len(DayCounts.objects.get().packed) < 1000


@pytest.mark.parametrize(
    ("starts", "counted", "final"),
    [
        (None, (80, 40), 40),
        (None, (60, 10), None),
        (None, (45, 40), None),
        (20, (50, 10), None),
        (20, (50, 5, 1), 5),
        (60, (120, 80), None),
        (60, (120, 55), 55),
    ],
)
def test_when_a_semester_becomes_a_past_term(user, starts, counted, final):
    semester = None
    for size, days in enumerate(counted, start=3):
        semester = upload_on(user, days, listing([size, 20]), semester)
    Semester.objects.update(starts_on=starts and days_ago(starts))
    ahead = forecast(semester)
    assert [term.final_day for term in ahead.history] == ([days_ago(final)] if final else [])
    assert ahead.state is (ForecastState.ENDED if final else ForecastState.NO_HISTORY)
    counts.mark_final(semester=semester, final=not final, user=user)
    assert [term.final_day for term in forecast(semester).history] == ([] if final else [days_ago(counted[-1])])


def test_the_next_semester_learns_from_the_last_but_not_from_our_own_decisions(user):
    codes = ["ONE", "ONE", "TWO", "SIX", "TEN", "OWN"]
    past = upload_on(user, 365, listing([12, 2, 7, 3, 30, 4], codes=codes))
    mover, host = (past.records.get(section_id=number).pk for number in ("101", "100"))
    apply_action(semester=past, action=Action(mover, host), judged_by={Group(1, 1, 1): 4}, user=user)
    delete_sections(semester=past, records=past.records.filter(section_id="105"), user=user)
    rows = listing([14, 2, 11, 3, 30, 4], codes=codes).splitlines()
    upload_on(user, 337, b"\n".join(rows[:2] + rows[3:]), past)
    ahead = forecast(upload_on(user, 0, listing([7, 50]), name="Next"))
    assert ahead.state is ForecastState.READY
    assert sorted((case.code, case.ended_with) for case in ahead.forecast.like_cases(7, 30)) == [
        ("SIX", 3), ("TEN", 30), ("TWO", 11),
    ]  # fmt: skip


def test_an_earlier_day_sees_neither_later_counts_nor_later_terms(user):
    past_terms.add_past_term(term=plain_term(last_year()), user=user)
    semester = upload_on(user, 10, listing([7, *[28] * 99]))
    before = forecast(semester).forecast
    upload_on(user, 0, listing([9, *[30] * 99]), semester)
    past_terms.add_past_term(term=plain_term(days_ago(10) + timedelta(days=1)), user=user)
    then = SemesterForecast(semester, as_of=days_ago(5)).forecast
    assert (then.on, then.progress.total, then.case_count) == (before.on, 2779, before.case_count)
    assert forecast(semester).forecast.progress.total == 2979


def test_synthetic_and_real_history_never_mix(user):
    example = add_example(user=user)
    assert {forecast(one).state for one in Semester.objects.all()} == {ForecastState.READY}
    assert all("Synthetic" in term.name for term in forecast(example).history)
    assert forecast(uploaded(user, listing([7, 20]))).state is ForecastState.NO_HISTORY
    uploaded(user, listing([7, 20]), example)
    assert (forecast(example).state, DayCounts.objects.filter(term__semester=example).count()) == ("no_history", 1)
    remove_example(user=user)
    assert not CountedTerm.objects.filter(is_example=True).exists()


def test_only_planners_change_the_history(user):
    semester, viewer = uploaded(user, listing([7])), User.objects.create(username="viewer")
    for change in (
        lambda: past_terms.add_past_term(term=plain_term(last_year()), user=viewer),
        lambda: past_terms.remove_past_term(term_id=1, user=viewer),
        lambda: counts.expect_total(semester=semester, total=9, user=viewer),
        lambda: counts.mark_final(semester=semester, final=True, user=viewer),
    ):
        with pytest.raises(PermissionDenied):
            change()


def test_a_census_ends_enrolment_and_makes_a_past_term(user):
    semester = upload_on(user, 9, listing([3, 20]))
    result = Result(finished_run(semester, user))
    adopt(result=result, plan=result.front[0], user=user)
    upload_on(user, 2, listing([6, 20]), semester)
    assert forecast(semester).state is ForecastState.NO_HISTORY
    with on_day(days_ago(1)):
        next_edition(semester=semester, kind=Edition.Kind.CENSUS, user=user)
    upload_on(user, 0, listing([5, 20]), semester)
    assert forecast(semester).state is ForecastState.ENDED
    assert [term.final_total for term in forecast(semester).history] == [26]


def test_after_one_press_no_action_of_any_point_should_wait(user):
    add_example(user=user)
    semester = Semester.objects.last()

    def waiting():
        execute_run(request_merge_run(semester=semester, user=user).pk)
        merging = Merging(semester)
        points = [merging.front.actions(at, merging.situation.case) for at in range(len(merging.front))]
        return merging, [
            should_wait(point, merging.situation.case, forecast(semester).trusted) for point in points[::-5]
        ]

    merging, before = waiting()
    assert len(before[0]) > 5
    set_aside(semester=semester, variant=merging.variant, students=merging.front.students[-1], user=user)
    merging, after = waiting()
    assert not any(after)
    assert merging.front.gains[-1] > 0


@pytest.mark.django_db(transaction=True)
def test_counts_survive_a_backup(user, tmp_path):
    past_terms.add_past_term(term=plain_term(last_year()), user=user)
    semester = upload_on(user, 0, listing([7, *[28] * 99]), upload_on(user, 7, listing([5, *[20] * 99])))
    before = forecast(semester).forecast.like_cases(7, 30)
    write_backup(tmp_path / "backup.zip")
    call_command("flush", interactive=False, inhibit_post_migrate=True)
    past_terms.load_term.cache_clear()
    restore_backup(tmp_path / "backup.zip")
    assert (forecast(semester).forecast.like_cases(7, 30), sizes(semester, section_id="100")) == (before, [5, 7])
