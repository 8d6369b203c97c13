from planning.models import Change
from tests.support.site import text_of


def test_an_account_is_named_in_persian_even_in_an_entry_without_a_wording(web):
    Change.objects.create(user_name="admin", subject="Account of mina", field="Created")
    page = text_of(web.get("/history/", headers={"Accept-Language": "fa"}))
    assert "حساب کاربری" in page
    assert "mina" in page
    assert "Account of" not in page
