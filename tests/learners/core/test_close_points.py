import numpy as np
import pytest
from scipy.spatial.distance import cdist

from recon.learners.core import close_points as module


@pytest.mark.parametrize("search", [module._by_tree, module._by_bit_sets])
@pytest.mark.parametrize("whole_numbers", [False, True])
def test_both_searches_find_every_close_pair_once_and_few_others(search, whole_numbers, monkeypatch):
    monkeypatch.setattr(module, "MOST_AT_ONCE", 5000)
    points = np.random.default_rng(0).normal(0, 1.5, (700, 6))
    points = points.round() if whole_numbers else points
    found = [pair for us, vs in search(points[:300], points) for pair in zip(us.tolist(), vs.tolist(), strict=True)]
    close = set(map(tuple, np.argwhere(cdist(points[:300], points, "chebyshev") <= 1).tolist()))
    assert close <= set(found)
    assert len(found) == len(set(found)) < 210_000 / 10
