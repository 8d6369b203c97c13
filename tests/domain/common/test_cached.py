from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

from planning.domain.common.cached import cached_property


def test_two_objects_work_their_values_out_side_by_side_and_once():
    both_inside = Barrier(2, timeout=30)

    class Page:
        @cached_property
        def arrival(self):
            return both_inside.wait()

    pages = [Page(), Page()]
    with ThreadPoolExecutor(2) as pool:
        arrivals = list(pool.map(lambda page: page.arrival, pages))
    assert sorted(arrivals) == [0, 1]
    assert [page.arrival for page in pages] == arrivals
