import json
from decimal import Decimal

import pytest
from django.core.management import CommandError

from tests.support.builders import DATA

EMPTY_GROUP, SIXTEEN = DATA / "merging/empty_group.csv", DATA / "merging/sixteen.csv"


def actions(*pairs):
    return json.dumps([{"class": mover, "into": host} for mover, host in pairs]).encode()


def profit(ledger):
    return sum(
        Decimal(one["income"]) - sum(Decimal(one[key]) for key in ("overhead", "wages", "other")) for one in ledger
    )


def test_a_merge_into_a_group_that_had_no_class_raises_the_top_profit(command):
    before, _notices = command("plan", EMPTY_GROUP, "--json")
    after, _notices = command("plan", EMPTY_GROUP, "--merges", actions(("A-1", "A-2")), "--json")
    assert before["front"][0]["profit"] == "8820"
    assert Decimal(after["front"][0]["profit"]) >= 8820 + 1320


def test_a_typed_maximum_of_another_group_still_leaves_a_plan(command):
    bounds = b"ID,Lower,Upper\n3.2.1,9,9"
    found, _notices = command("plan", EMPTY_GROUP, "--bounds", bounds, "--merges", actions(("A-1", "A-2")), "--json")
    assert {plan["plan"]["2.2.1"] for plan in found["front"]} == {9}


def test_a_merge_for_which_a_bound_leaves_no_number_is_neither_offered_nor_applied(command):
    bounds = b"ID,Lower,Upper\n3.2.1,9,9\n2.2.1,11,"
    assert [point["gain"] for point in command("merge", EMPTY_GROUP, "--bounds", bounds, "--json")[0]["front"]] == ["0"]
    with pytest.raises(CommandError, match=r"“A-1” cannot merge into “A-2”. .* no number of sessions"):
        command("plan", EMPTY_GROUP, "--bounds", bounds, "--merges", actions(("A-1", "A-2")))


def test_the_ledger_of_what_merge_prints(command):
    flags = "--cancel-fee", 60, "--move-loss", 25, "--fixed-cost", 700, "--json"
    best = command("merge", SIXTEEN, "--allow-closing", *flags)[0]["front"][-1]
    found, _notices = command("plan", SIXTEEN, "--merges", json.dumps(best["actions"]).encode(), "--ledger", *flags)
    lines = {line["class"]: line for line in found["ledger"]}
    assert found["merges"]["gain"] == best["gain"]
    assert profit(found["ledger"]) == Decimal(found["choice"]["profit"])
    assert sum(line["students"] for line in found["ledger"]) == 61
    assert (lines[None]["kind"], lines[None]["other"]) == ("fixed", "700")
    assert lines["BIO-A"] == {
        "class": "BIO-A", "class_id": "103", "department": "Science", "kind": "moved", "students": 3, "sessions": 0,
        "income": "1800", "overhead": "480", "wages": "0", "other": "60",
    }  # fmt: skip


def test_at_names_the_plan_of_the_ledger(command):
    last = command("plan", SIXTEEN, "--json")[0]["front"][-1]
    found, _notices = command("plan", SIXTEEN, "--ledger", "--at", last["sessions"], "--json")
    assert profit(found["ledger"]) == Decimal(last["profit"])
    assert (
        f"The ledger of the plan with {last['sessions']} sessions"
        in command("plan", SIXTEEN, "--at", last["sessions"])[0]
    )
    with pytest.raises(CommandError, match="No best plan has that many"):
        command("plan", SIXTEEN, "--ledger", "--at", 1)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (actions(("ALG-A", "CHE-B")), "“ALG-A” cannot merge into “CHE-B”. .* same course"),
        (actions(("BIO-B", None)), "“BIO-B” cannot close. It is no longer a small class"),
        (actions(("ALG-A", "ALG-B"), ("ALG-A", None)), "Another action already"),
        (actions(("ALG-Z", None)), "No course is called “ALG-Z”"),
        (b'[{"class": "ALG-A"}]', "Action 1 needs"),
        (b'{"front": []}', "must be a JSON list"),
    ],
)
def test_an_action_that_does_not_fit_is_refused_by_name(command, content, message):
    with pytest.raises(CommandError, match=message):
        command("plan", SIXTEEN, "--merges", content)
