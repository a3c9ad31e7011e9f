"""Lower bounds by formula never pass a size that is known to resolve."""

import pytest

from multilat import dimension
from multilat.algebra.lower_bounds import by_counting, by_cycles, by_entropy, closed_form
from multilat.bounds.recorded import PUBLISHED_SIZES, proofs
from multilat.finding.recipes import known_size


@pytest.mark.parametrize("bound", [by_counting, by_cycles, by_entropy])
def test_no_bound_passes_a_known_value_or_set(bound):
    for a in range(2, 200):
        assert all(bound(k, a) <= closed_form(k, a)[0] for k in (1, 2, 3))
    assert all(bound(k, a) <= size for (k, a), (size, _) in PUBLISHED_SIZES.items())
    assert all(bound(x.k, x.a) <= x.lower for x in proofs())
    for a in (2, 3, 4, 5, 8, 20):
        assert all(bound(k, a) <= known_size(k, a)[0] for k in (*range(4, 33), 100, 300))


def test_the_cycle_bound_is_exact_for_two_columns_and_lifts_the_octapeptides():
    assert all(by_cycles(k, a) == closed_form(k, a)[0] for k in (1, 2) for a in range(2, 200))
    assert dimension(8, "protein").lower == 34
