import json
from datetime import date
from decimal import Decimal

import pytest
from django.core.management import CommandError

from planning.domain.model.minimum_sizes import MinimumSize
from planning.domain.model.scheme import Scheme
from tests.support.forecast import AUTUMNS, as_csv, listing, plain_term, synthetic_history, term

PAST = as_csv(plain_term(AUTUMNS[0]))
ON = ("--on", "2023-08-18")
SIZES = [7, 2, 4, 0, 14, 15, *[20] * 137]


def forecast(command, *flags, sizes=SIZES):
    return command("forecast", listing(sizes), "--history", PAST, *ON, "--json", *flags)


def test_json_has_the_progress_the_odds_and_the_range(command):
    found, notices = forecast(command)
    assert found["progress"] == round(2782 / 3480, 4)
    assert [(one["class"], one["class_id"], one["students"]) for one in found["classes"]] == [
        (f"KIT-{at}-{at}", str(100 + at), size) for at, size in enumerate(SIZES[:5])
    ]
    assert [one["odds"] for one in found["classes"][:2]] == [[0, 0, 0, 0.3, 0.7], [0.5, 0.5, 0, 0, 0]]
    low, middle, high = (Decimal(found["profit"][name]) for name in ("low", "middle", "high"))
    assert low < middle < high
    assert "has not been tested" in notices
    assert forecast(command)[0] == found


def test_the_range_is_that_of_the_plan_and_the_semester_that_the_flags_give(command):
    usual = forecast(command, "--at", 18)[0]["profit"]
    dearer = forecast(command, "--at", 18, "--fixed-cost", "1000.5")[0]["profit"]
    assert all(Decimal(usual[name]) - Decimal(dearer[name]) == Decimal("1000.5") for name in ("low", "middle", "high"))
    assert Decimal(forecast(command, "--at", 48)[0]["profit"]["middle"]) < Decimal(usual["middle"])
    closing = json.dumps([{"class": "KIT-0-0", "into": None}]).encode()
    assert Decimal(forecast(command, "--merges", closing)[0]["profit"]["high"]) < 2000


def test_a_term_that_ended_later_changes_nothing(command):
    later = as_csv(term(date(2023, 9, 15), [(7, None)] * 300 + [(20, 20)] * 400))
    found, notices = forecast(command, "--history", later, "--history", PAST)
    assert found == forecast(command)[0]
    assert "had not ended before 2023-08-18" in notices
    assert "counts once" in notices


def test_a_part_of_the_institute_needs_its_expected_total(command):
    found, notices = forecast(command, sizes=[7, 9])
    assert not found["advice"]
    assert "--expected-total" in notices
    found, notices = forecast(command, "--expected-total", 20, sizes=[7, 9])
    assert (found["progress"], found["advice"]) == (0.8, True)


def test_text(command):
    text, _notices = command("forecast", listing(SIZES), "--history", PAST, *ON)
    assert "80% of the 3,480" in text
    assert "It leaves out classes that are empty" in text
    assert text.splitlines()[-5].split() == ["KIT-0-0", "100", "7", "0%", "0%", "0%", "30%", "70%"]


def test_backtest(command):
    files = list(map(as_csv, synthetic_history(3)))
    found, _notices = command("forecast", "--backtest", "--history", *files, "--json")
    assert (len(found["terms"]), found["better"], found["ranges"]) == (2, True, 8)
    assert found["error"] < 0.75 * found["unchanged_error"]
    text, notices = command("forecast", "--backtest", "--minimum", "Graduate=5", "--history", *files)
    assert "On 2 past terms" in text
    assert "uses the usual minimum size" in notices


def test_a_forecast_that_did_no_better_gives_no_advice(command):
    still = as_csv(term(AUTUMNS[1], [(7, 7)] * 100 + [(20, 27)] * 100))
    found, notices = forecast(command, "--history", still)
    assert (found["better"], found["advice"]) == (False, False)
    assert "did no better" in notices


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([listing(SIZES)], "needs past terms"),
        (["--history", PAST], "Name a file of courses"),
        (["--backtest", "--history", PAST], "another that ended before it"),
        ([listing(SIZES), "--backtest", "--history", PAST], "takes no file of courses"),
        ([listing(SIZES), "--history", PAST, "--on", "2019-01-01"], "No past term ended before 2019-01-01"),
        ([listing(SIZES), "--history", PAST, "--on", "soon"], "--on soon: Write the date"),
        ([listing(SIZES), "--history", PAST, "--expected-total", "0"], "--expected-total 0: A whole number"),
        ([listing(SIZES), "--history", "missing.csv"], "missing.csv: The file cannot be opened"),
        ([listing(SIZES), "--history", b""], "empty"),
    ],
)
def test_plain_refusals(command, arguments, message):
    with pytest.raises(CommandError, match=message):
        command("forecast", *arguments)


@pytest.mark.parametrize(("minimum", "odds"), [(8, [0, 0, 0, 0, 1]), (15, [0, 0, 0, 1, 0])])
def test_odds_follow_the_minimum_of_a_level(command, minimum, odds):
    scheme = json.dumps(Scheme(minimum_sizes=(MinimumSize("0-0", minimum),)).to_json()).encode()
    assert forecast(command, "--scheme", scheme)[0]["classes"][0]["odds"] == odds
