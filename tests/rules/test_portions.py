import pytest

from portal.rules.portions import portions


@pytest.mark.parametrize(
    ("count", "expected"), [(0, []), (2, [[0, 1]]), (5, [[0, 1], [2, 3], [4]])]
)
def test_no_portion_is_empty_or_too_large(count, expected):
    assert list(portions(iter(range(count)), 2)) == expected


def test_a_size_of_zero_does_not_silently_drop_everything():
    with pytest.raises(ValueError, match="0"):
        list(portions([1], 0))
