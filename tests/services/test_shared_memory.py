import multiprocessing
import os
import re
from random import Random

import pytest

from planning.services import shared_memory, uploads
from planning.services.languages import speaking
from planning.services.recent import Recent
from planning.services.shared_memory import Ring, shared
from tests.support.builders import DATA
from tests.support.site import text_of, upload

FILES = [*(DATA / "sheets").iterdir(), *(DATA / "listings").iterdir()]
REFUSED = ("s04_unit_row", "s07_currency_headers", "s11_wage_percent")
COURSE_FILES = sorted(path for path in FILES if not re.search("|".join(["json", "bounds", *REFUSED]), path.name))


@pytest.fixture(autouse=True)
def ring(monkeypatch):
    monkeypatch.setattr(shared_memory, "_rings", [Ring()])


@pytest.mark.skipif(not hasattr(os, "fork"), reason="One process serves where there is no fork")
def test_what_one_process_works_out_another_finds():
    other = multiprocessing.get_context("fork").Process(target=shared, args=["label", [1], os.getpid])
    other.start()
    other.join()
    assert shared("label", [1], os.getpid) == other.pid


def test_another_key_label_or_language_gets_its_own_value(monkeypatch):
    monkeypatch.setattr(shared_memory, "_place", lambda label: 0)
    values = iter(range(9))
    assert [shared(label, key, values.__next__) for label, key in ("a1", "a1", "a2", "b2", "b2")] == [0, 0, 1, 2, 2]
    with speaking("fa"):
        assert shared("b", "2", values.__next__) == 3


def test_a_record_comes_back_whole_or_not_at_all():
    ring, random, written = Ring(1000), Random(1), {}
    for label in range(300):
        written[label] = random.randbytes(random.randint(1, 250))
        ring.put(label, written[label])
        assert ring.get(label) == written[label]
        assert all(ring.get(earlier) in (record, None) for earlier, record in written.items())
    ring.put(300, bytes(251))
    assert [ring.get(label) for label in (0, 299, 300)] == [None, written[299], None]


def test_a_value_that_cannot_be_copied_is_still_given(caplog):
    assert shared("label", 1, lambda: lambda: 5)() == 5
    assert "could not be passed" in caplog.text


@pytest.mark.parametrize("path", COURSE_FILES, ids=lambda path: path.name)
def test_another_process_shows_an_upload_alike_without_reading_it(web, monkeypatch, caplog, path):
    page = upload(web, path.read_bytes())
    while question := page.context.get("question"):
        field = f'name="{question.option}" value="([^"]+)"'
        answers = re.findall(field, page.content.decode())
        chosen = {question.option: answers if question.option == "sheet" else answers[0]}
        page = web.post(re.match("/uploads/.*?/", page.request["PATH_INFO"])[0] + "answer/", chosen, follow=True)
    address = page.request["PATH_INFO"]
    first = text_of(web.get(address))
    for kept in ("_tables", "_suggestions", "_readings"):
        monkeypatch.setattr(uploads, kept, Recent())
    for reader in ("read_table", "suggest_mapping", "read_courses"):
        monkeypatch.delattr(uploads, reader)
    assert address.endswith(("/review/", "/match/"))
    assert text_of(web.get(address)) == first
    assert not caplog.text
