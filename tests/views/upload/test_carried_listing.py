import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from tests.support.site import submit, text_of, upload

LISTING = "name,students\nسفال,4\n".encode()


@pytest.mark.parametrize("other", [None, b"name,students\nLaw,5\n"])
def test_the_file_outlasts_a_refused_field(web, other):
    page = upload(web, LISTING, file_name="autumn.csv", default_overhead="20")
    page = submit(web, page)
    assert "The file “autumn.csv” is kept" in text_of(page)
    chosen = {"file": SimpleUploadedFile("spring.csv", other)} if other else {}
    draft = submit(web, page, {"default_overhead": "20%", **chosen}).context["draft"]
    assert (draft.file_name, bytes(draft.content)) == (("spring.csv", other) if other else ("autumn.csv", LISTING))


def test_a_damaged_carried_file_is_asked_for_again(web):
    page = submit(web, upload(web, LISTING, default_overhead="20"), {"default_overhead": "20%", "carried": "س!"})
    assert "Choose a file, or paste cells" in text_of(page)
