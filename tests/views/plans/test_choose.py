from tests.support.site import edit, text_of


def test_other_ways_to_choose(web, run):
    page = text_of(web.get(f"/runs/{run.pk}/choose/", {"profit": "50,000,000", "sessions": "140"}))
    assert all(f"{sessions} sessions, with a profit" in page for sessions in (134, 133, 144, 140))
    page = text_of(web.get(f"/runs/{run.pk}/choose/", {"profit": "1e12", "sessions": "151"}))
    assert "The highest profit is 136,663,402" in page
    assert "The most is 150 sessions" in page


def test_comparing_two_plans(web, run):
    page = text_of(web.get(f"/runs/{run.pk}/compare/", {"first": 134, "second": 138}))
    assert "Specialised/main 7 11 +4 +20,800,000" in page
    assert "Profit 119,729,402 98,929,402 −20,800,000" in page
    assert "This is not a number" in text_of(web.get(f"/runs/{run.pk}/compare/", {"first": "x"}))


def test_an_own_plan(web, run):
    assert "It is one of the best" in text_of(edit(web, f"/runs/{run.pk}/own/"))
    page = text_of(edit(web, f"/runs/{run.pk}/own/", {"1.2.2": 8}))
    assert "breaks the degree rule" in page
    assert "A better plan gives 138 sessions and 10,088,000 IRR more profit" in page


def test_every_figure_opens_to_its_formula_and_rows(web, run):
    url = f"/runs/{run.pk}/plans/134/break-even/"
    assert "Break-even enrolment 489" in text_of(web.get(url))
    assert "= 6,500,000 ÷ (3,320,380 ÷ 7)" in text_of(web.get(url, {"group": "1.1.3"}))
    assert "MAJ-101 7 2 1,704,828 23,867,592 75% 17,900,694 198,000 13 5,148,000" in text_of(
        web.get(url, {"course": 1})
    )
    assert [web.get(url, query).status_code for query in ({"course": 138}, {"group": "1.1.1"})] == [404, 404]
