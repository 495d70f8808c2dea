from portal.base import progress


def test_only_the_outermost_of_nested_loops_counts():
    seen = []
    with progress.watched(seen.append):
        pairs = [(a, b) for a in progress.counted("xy") for b in progress.counted("123")]
        list(progress.counted([]))
        list(progress.counted("z"))
    assert len(pairs) == 6
    assert seen == [(1, 0, 2), (1, 1, 2), (1, 2, 2), (2, 0, 1), (2, 1, 1)]
