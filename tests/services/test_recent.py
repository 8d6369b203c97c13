from planning.services.recent import Recent


def times_made(requests):
    recent, made = Recent(), []
    for key, small in requests:
        assert recent.get([key], lambda key=key: made.append(key) or key * 2, small=small) == key * 2
    return len(made)


def test_twenty_people_s_small_results_are_all_kept():
    assert times_made([(key, True) for key in range(20)] * 2) == 20


def test_memory_is_bounded():
    assert times_made([(key, True) for key in range(100)] * 2) == 200
    assert times_made([(1, False), (1, False), (2, False), (1, False)]) == 3
    assert times_made([(1, False), (2, True), (1, False)]) == 3
