import pytest

from cvpweb.roomy_stack import with_roomy_stack
from cvpweb.serving.preloading import preload_pages
from planning.importing.headers import match_header, meaning_of

CALLS = 200


def test_preloading_learns_the_usual_headers_without_the_database():
    match_header.cache_clear()
    meaning_of.cache_clear()
    preload_pages()
    assert match_header.cache_info().currsize > 100


def test_calls_take_no_fresh_memory_at_any_depth_of_a_request():
    resource = pytest.importorskip("resource")  # Windows has none.

    def leaf(a=0, b=0, c=0, d=0, e=0, f=0, g=0, h=0, i=0, j=0, k=0, m=0):
        pass

    def faults_below(depth):
        if depth:
            return faults_below(depth - 1)
        before = resource.getrusage(resource.RUSAGE_SELF).ru_minflt
        for _ in range(CALLS):
            leaf()
        return resource.getrusage(resource.RUSAGE_SELF).ru_minflt - before

    def worst_depth(_request):
        # The least of three, since other threads' faults are counted too.
        return max(min(map(faults_below, [depth] * 3)) for depth in range(400))

    assert with_roomy_stack(worst_depth)(None) < CALLS / 2
