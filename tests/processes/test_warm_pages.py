from cvpweb.serving.preloading import preload_pages
from planning.importing.vocabulary.headers import match_header, meaning_of


def test_preloading_learns_the_usual_headers_without_the_database():
    match_header.cache_clear()
    meaning_of.cache_clear()
    preload_pages()
    assert match_header.cache_info().currsize > 100
