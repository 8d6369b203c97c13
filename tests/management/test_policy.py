"""Salaried teachers and minimum sizes on the command line."""

import json
from decimal import Decimal

import pytest
from django.core.management import CommandError

from tests.support.policy import LISTING


def ledger(command, *flags, listing=LISTING):
    result, _notices = command("plan", listing, "--json", "--ledger", *flags)
    lines = result["ledger"]
    profit = sum(
        Decimal(one["income"]) - sum(Decimal(one[key]) for key in ("overhead", "wages", "other")) for one in lines
    )
    assert profit == Decimal(next(plan for plan in result["front"] if plan["sessions"] == result["at"])["profit"])
    return {(line["class"].split()[0], line["kind"]): line for line in lines}


def small(command, *minimums):
    lines = ledger(command, *(f"--minimum={text}" for text in minimums))
    return {name for name, kind in lines if kind == "planned"}


USUAL = {"KIT-10-B", "KIT-10-C", "MOS-500-A", "MOS-510-A", "HON-20-A"}


@pytest.mark.parametrize(
    ("minimums", "more", "fewer"),
    [
        ([], set(), set()),
        (["graduate=5"], set(), {"MOS-500-A"}),
        (["Graduate=4"], set(), {"MOS-500-A", "MOS-510-A"}),
        (["1-99=15"], {"KIT-10-A"}, set()),
        (["1-99=12"], set(), set()),
        (["Honours=0", "1-99=15"], {"KIT-10-A"}, {"HON-20-A"}),
        (["1-99=15", "Honours=0"], {"KIT-10-A"}, set()),
        (["505+=0"], set(), {"MOS-510-A"}),
        (["۵۰۰=۷"], set(), {"MOS-500-A"}),
    ],
)
def test_the_first_minimum_that_fits_decides(command, minimums, more, fewer):
    assert small(command, *minimums) == (USUAL | more) - fewer


def test_a_small_class_above_the_last_band_is_in_it(command):
    result, _notices = command("plan", LISTING, "--json", "--minimum", "1-99=15")
    assert "3.1.1" in result["front"][0]["plan"]


def test_a_shared_class_has_the_level_of_the_section_that_is_paid_for(command):
    listing = (
        "Course,Section ID,Together,Level,Units,Students,TD,CC,Sessions,Fee,Wage\n"
        "Low,1,XL:A,Undergraduate,3,4,1,1,8,100,10\nHigh,2,XL:A,Graduate,3,3,1,1,8,100,{}\n"
        "Other,3,,Undergraduate,3,3,1,1,8,100,10\n"
    )
    counts = [
        command("plan", listing.format(wage).encode(), "--json", "--minimum", "Graduate=5")[0] for wage in (10, 11)
    ]
    assert [result["courses"] for result in counts] == [2, 1]


@pytest.mark.parametrize("text", ["Graduate", "Graduate=", "Graduate=-1", "Graduate=2.5", "=5", "99-1=5", "A=99999"])
def test_a_bad_minimum_is_refused_by_its_flag(command, text):
    with pytest.raises(CommandError, match=f"--minimum {text}"):
        command("plan", LISTING, f"--minimum={text}")


def test_a_minimum_that_fits_nothing_gets_a_notice(command):
    assert "No class has the level “Gradaute”" in command("plan", LISTING, "--minimum", "Gradaute=5")[1]


def test_a_salary_is_one_line_in_every_plan(command):
    result, _notices = command("plan", LISTING, "--json")
    for plan in (result["front"][0], result["front"][-1]):
        lines = ledger(command, "--at", plan["sessions"])
        salary, taught = lines["KIT-10-B", "salary"], lines["KIT-10-B", "planned"]
        assert (salary["wages"], salary["students"], salary["department"]) == ("960", 0, "Crafts")
        assert (taught["wages"], taught["sessions"]) == ("0", plan["plan"]["1.1.1"])
        assert Decimal(lines["KIT-10-C", "planned"]["wages"]) == 60 * plan["plan"]["1.1.1"]


def test_merging_a_salaried_class_leaves_its_salary(command):
    name = ledger(command)["KIT-10-B", "planned"]["class"]
    merges = json.dumps([{"class": name, "into": name.replace("-B", "-A")}]).encode()
    lines = ledger(command, "--merges", merges)
    assert (lines["KIT-10-B", "salary"]["wages"], lines["KIT-10-B", "moved"]["income"]) == ("960", "540")
    assert command("plan", LISTING, "--json", "--merges", merges)[0]["merges"]["gain"] == "-60"


def test_the_listings_own_contract_comes_before_the_teachers_list(command):
    lines = ledger(command, "--teachers", b"Teacher,Contract\nBen,Salaried\nCem,salaried\nDev,\n")
    assert {name for name, kind in lines if kind == "salary"} == {"KIT-10-B", "MOS-500-A", "MOS-510-A"}


def test_with_only_salaries_one_plan_is_best(command):
    result, _notices = command("plan", LISTING, "--json", "--value", "contract=Salaried")
    assert [set(plan["plan"].values()) for plan in result["front"]] == [{16}]
    assert "Profit" in command("plan", LISTING, "--value", "contract=Salaried")[0]


def test_a_bad_contract_is_refused_with_its_place(command):
    with pytest.raises(CommandError, match=r"(?s)[Rr]ow 2.*Contract.*Sometimes.*“Salaried” or “Per session”"):
        command("plan", LISTING.replace(b"Undergraduate,,Ana", b"Undergraduate,Sometimes,Ana"))
    with pytest.raises(CommandError, match=r"(?s)[Rr]ow 2.*Contract.*Sometimes"):
        command("plan", LISTING, "--teachers", b"Teacher,Contract\nBen,Sometimes\n")
