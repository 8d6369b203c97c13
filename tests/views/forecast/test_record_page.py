from django.core.files.uploadedfile import SimpleUploadedFile

from planning.models import Change, CountedTerm
from planning.services.forecast.past_terms import add_past_term
from tests.support.forecast import as_csv, last_year, plain_term, term
from tests.support.site import edit, submit, text_of


def url(semester, rest=""):
    return f"{semester.get_absolute_url()}forecast/{rest}"


def upload_term(web, semester, content, name="Autumn <b>last</b>.csv"):
    return edit(web, url(semester, "upload/"), {"file": SimpleUploadedFile(name.replace("/", ""), content)})


def test_without_a_history_there_is_one_line(web, autumn):
    text = text_of(web.get(autumn.get_absolute_url()))
    assert "How to get a forecast" in text
    assert "of 10 cases" not in text
    assert "There are no odds yet" in text_of(web.get(url(autumn)))


def test_uploading_and_removing_past_terms(web, autumn):
    page = upload_term(web, autumn, as_csv(plain_term(last_year())))
    assert "has not been tested" in text_of(page)
    assert "“Autumn <b>last<b>” ended with" in text_of(page)
    assert "is stored already" in text_of(upload_term(web, autumn, as_csv(plain_term(last_year()))))
    text = text_of(upload_term(web, autumn, as_csv(plain_term(last_year(2))), "Earlier.csv"))
    assert "On 1 past term, the forecast's error was 63% below" in text
    assert "It held in 1 of 1" in text
    for stored in CountedTerm.objects.filter(semester=None):
        web.post(url(autumn), {"remove": stored.pk})
    assert "already been removed" in text_of(web.post(url(autumn), {"remove": autumn.counted_term.pk}, follow=True))
    assert CountedTerm.objects.get().semester == autumn
    assert Change.objects.filter(field="Past term removed").count() == 2


def test_a_bad_file_saves_nothing_and_a_question_keeps_the_file(web, autumn):
    assert "only one date" in text_of(upload_term(web, autumn, b"Date,Section ID,Students\n2020-01-01,1,5"))
    question = upload_term(web, autumn, b"Date,Section ID,Students\n5/8/2020,1,5\n6/9/2020,1,8", "Old.csv")
    assert not CountedTerm.objects.filter(semester=None).exists()
    submit(web, question, {"date_order": "dmy"})
    assert [str(day) for day in CountedTerm.objects.get(name="Old").days.all()] == ["2020-08-05", "2020-09-06"]


def test_where_it_did_no_better_it_gives_no_advice(web, user, autumn):
    add_past_term(term=plain_term(last_year(2)), user=user)
    add_past_term(term=term(last_year(), [(7, 7)] * 100 + [(20, 27)] * 100), user=user)
    for address in (autumn.get_absolute_url(), url(autumn)):
        text = text_of(web.get(address))
        assert "did no better" in text
        assert "fills in" not in text


def test_another_expected_total(web, autumn, past):
    assert "A whole number from 1" in text_of(web.post(url(autumn), {"expected_total": "2.5"}))
    assert "No past term was ever near" in text_of(web.post(url(autumn), {"expected_total": "30,000"}, follow=True))
    assert "fills in" not in text_of(web.get(autumn.get_absolute_url()))
    web.post(url(autumn), {"expected_total": ""})
    assert "fills in" in text_of(web.get(autumn.get_absolute_url()))
