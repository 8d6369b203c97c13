import json
import re

from planning.domain.common.money import format_money
from planning.services.forecast.ranges import run_forecast
from planning.services.plans.runs import Result
from tests.support.site import finished_run, text_of


def traces(page, name):
    return json.loads(re.search(rf'id="{name}-figure"[^>]*>(.*?)</script>', page.content.decode())[1])["data"]


def ranges(run):
    result = Result(run)
    return result.front, run_forecast(run, result.inputs, result.front[0]).profit


def test_without_a_history_the_plans_have_no_range(web, user, autumn):
    run = finished_run(autumn, user)
    for page in (web.get(run.get_absolute_url()), web.get(f"{run.get_absolute_url()}choose/")):
        assert "of 10 cases" not in page.content.decode()


def test_the_band_and_the_shown_plans_range(web, user, autumn, past):
    run = finished_run(autumn, user)
    front, profit = ranges(run)
    page, found = web.get(run.get_absolute_url(), {"plan": front.sessions[0]}), profit.range_of(front[0])
    shown = found.roughly()
    assert f"Profit when enrolment ends: {format_money(shown.low)} to {format_money(shown.high)}" in text_of(page)
    assert "It leaves out classes that are empty" in text_of(page)
    (band,) = (trace for trace in traces(page, "front") if trace.get("fill"))
    assert (band["x"][0], band["y"][0], band["y"][-1]) == (front.sessions[0], found.low, found.high)


def test_the_most_sessions_that_keep_a_profit(web, user, autumn, past):
    run = finished_run(autumn, user)
    front, profit = ranges(run)
    url, low = f"{run.get_absolute_url()}choose/", profit.range_of(front[3]).low
    chosen = web.get(url, {"safe_profit": low}).context["picks"]["safe"].plan
    assert chosen == [plan for plan in front if profit.range_of(plan).low >= low][-1] != front[-1]
    assert "No plan keeps so much in 9 of 10 cases" in text_of(web.get(url, {"safe_profit": "99999"}))
