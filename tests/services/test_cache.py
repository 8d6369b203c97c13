from planning.services.cache import Recent


def times_made(requests):
    recent, made = Recent(), []
    for key, small in requests:
        assert recent.get([key], lambda key=key: made.append(key) or key * 2, small=small) == key * 2
    return len(made)


def test_twenty_people_s_small_results_are_all_kept():
    assert times_made([(key, True) for key in range(20)] * 2) == 20


def test_what_is_kept_is_bounded_by_its_size():
    recent, made = Recent(lambda megabytes: megabytes * 2**20), []
    for key, megabytes in [(1, 50), (2, 50), (1, 50), *((key, 2) for key in range(10, 20)), (19, 2), (10, 2)]:
        recent.get(key, lambda key=key, size=megabytes: made.append(key) or size)
    assert made == [1, 2, 1, *range(10, 20), 10]


def test_memory_is_bounded():
    assert times_made([(key, True) for key in range(100)] * 2) == 200
    assert times_made([(1, False), (1, False), (2, False), (1, False)]) == 3
    assert times_made([(1, False), (2, True), (1, False)]) == 3
