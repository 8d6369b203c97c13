"""Doubtful merges, joins and freed units, deciding about many at once, and a search that is cut short."""

from dataclasses import replace
from pathlib import Path

import pytest
from lxml import html

from planning.models import Change, MergeDecision, Semester, User
from planning.services.merges import runs
from planning.solver.schedule import forget_parts
from tests.support.site import confirm, edit, submit, text_of, upload
from tests.views.merges.test_merging import Page

DOUBTFUL = Path(__file__).parents[2] / "data/merging/doubtful.csv"


def opened(web, salaried=""):
    """KIT and MOS are in Arts and the rest in Science. Every class has eight sessions."""
    header, *rows = DOUBTFUL.read_text().splitlines()
    lines = [f"{row},{'Arts' if row < '7005' else 'Science'},{'Salaried' * (row[:4] == salaried)}" for row in rows]
    shown = upload(web, "\n".join([f"{header},Department,Contract", *lines]).encode(), name="Autumn")
    confirm(web, shown if "/review/" in shown.request["PATH_INFO"] else submit(web, shown))
    page = Page(web, Semester.objects.get())
    edit(web, page.url)
    edit(web, page.url, {"at": "24"})
    return page


@pytest.fixture
def page(web):
    return opened(web)


def press(page, card, label, query=""):
    """Sends what the first button with this label in that part of the page does."""
    tree = html.fromstring(page.web.get(page.url + query).content)
    button = next(one for one in tree.xpath(f"//*[@id='{card}']//button") if one.text_content().startswith(label))
    return page.web.post(f"{page.url}decide/{query}", {button.get("name"): button.get("value")}, follow=True)


def decided(verdict):
    return sorted(one.mover["section_id"] for one in MergeDecision.objects.filter(verdict=verdict))


def test_the_headline_counts_no_doubtful_merge_and_each_has_its_reason(page):
    text = page.text()
    assert "Merging 1 class moves 2 students and frees 1,980." in text
    assert "To decide by hand: 1 join 3 doubtful merges" in text
    assert "At most they would free 5,670." in text
    assert page.web.get(page.url).context["doubt_counts"] == [("titles", 2), ("restriction", 1)]
    assert "Who may enrol there: Electrical students Who may enrol here: Computing students" in text
    assert "Only doubtful merges (7)" in text


@pytest.mark.parametrize(
    ("query", "label", "movers"),
    [
        ("", "all 3", ["7001", "7003", "7007"]),
        ("?doubt=titles", "all 2", ["7001", "7003"]),
        ("?department=Arts", "all 2", ["7001", "7003"]),
        ("?department=Science", "", ["7007"]),
    ],
)
def test_all_that_are_shown_are_accepted_or_rejected_and_taken_back(page, query, label, movers):
    press(page, "doubtful", f"Reject {label}".strip(), query)
    assert decided("rejected") == movers
    assert page.web.get(page.url).context["doubtful_count"] == 3 - len(movers)
    press(page, "staying", "Take back")
    press(page, "doubtful", f"Accept {label}".strip(), query)
    assert (decided("rejected"), decided("accepted")) == ([], movers)
    assert Change.objects.filter(field="Accepted").count() == len(movers)


def test_accepted_doubtful_merges_count_and_can_be_applied(page):
    text = text_of(press(page, "doubtful", "Accept all"))
    assert "Merging 4 classes moves 11 students and frees 7,650." in text
    assert "3 of these merges are doubtful" in text
    page.apply()
    assert page.semester.load_inputs().applied.gain == 7650


def test_none_is_accepted_if_one_no_longer_fits(page):
    keys = page.web.get(page.url).context["doubtful"]["keys"]
    page.semester.sections.filter(section_id="7004").update(capacity=5)
    assert "“MOS 430 Moss Workshop I [7003]”. The other class has too few" in text_of(page.press(accept=keys))
    page.press(accept=f"{keys.split()[0]} nonsense")
    assert not MergeDecision.objects.exists()


def test_one_teacher_at_one_hour_is_joined_or_declined(page):
    key = page.web.get(page.url).context["all_joins"]
    assert not press(page, "joins", "Reject").context["joins"]
    assert "changed in the meantime" in text_of(page.press(join=key))
    press(page, "staying", "Take back")
    assert "joined into 1 class" in text_of(press(page, "joins", "Join"))
    lamps = [one for one in page.semester.load_inputs().courses if one.name.startswith("LAM")]
    assert [one.students for one in lamps] == [5]


def test_an_action_that_only_frees_units_is_offered_apart_and_hidden_with_pay(web, client):
    page = opened(web, salaried="7009")
    edit(web, f"{page.url}{page.semester.sections.get(section_id='7010').pk}/", {"usual": "New programme"})
    text = page.text()
    assert "Only doubtful merges are left" in text
    assert "Units freed in all: 3, at a cost of 180." in text
    text = text_of(press(page, "freeing", "Accept"))
    assert "Merging 1 class moves 2 students and costs 180." in text
    assert "Units freed for salaried teachers: 3." in text
    client.force_login(User.objects.create(username="head", departments=["Science"], sees_pay=False))
    text = text_of(client.get(page.url))
    assert "1 doubtful merge" in text
    assert not any(word in text.lower() for word in ("salar", "units", "would free", "kit 195"))


def test_the_cost_of_keeping_is_worked_out_on_request_or_said_to_be_unknown(page, monkeypatch):
    url = f"{page.url}{page.semester.sections.get(section_id='7009').pk}/"
    edit(page.web, url, {"usual": "New programme"})
    assert runs.Merging(page.semester).front.keeping_costs == {}
    assert "Work it out" in page.text("?why=kept")
    # Without it, the other class of the course would move, and gain 1,620 in place of 1,980.
    assert "Keeping it costs 360" in text_of(page.web.get(url))
    monkeypatch.setattr(runs, "_KEEPING_COST_SECONDS", 0)
    text = text_of(page.web.get(url))
    assert "What keeping it costs is not known" in text
    assert "costs nothing" not in text


def test_a_partial_front_never_says_that_nothing_can_be_gained(page, monkeypatch):
    solve = runs.solve_merges

    def found_nothing(pricing, **options):
        forget_parts()
        front = solve(pricing, **options | {"time_limit": 0})
        return replace(front, students=(0,), gains=front.gains[:1], table=front.table[: 2 * len(front.movers)])

    monkeypatch.setattr(runs, "solve_merges", found_nothing)
    text = text_of(edit(page.web, page.url, {"move_loss": "60"}))
    assert "Time ran out before any gain was found" in text
    assert "No gain found in the time allowed" in text
    assert "would gain nothing" not in text
    monkeypatch.setattr(
        runs,
        "solve_merges",
        lambda *given, **options: replace(solve(*given, **options), complete=False, proven_up_to=2),
    )
    assert "With up to 2 students affected, it is the best possible." in text_of(page.press())
