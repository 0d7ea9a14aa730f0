import numpy as np
import pytest

from recon.extras.distances.learner.nearby import BoxSearch


@pytest.mark.parametrize("size", [1, 8, 9, 64, 65, 700])
def test_boxes_agree_with_looking_at_every_point(size):
    rng = np.random.default_rng(size)
    points, corners = rng.integers(6, size=(size, 4)).astype(float), rng.integers(6, size=(40, 4)).astype(float)
    boxes, rises = BoxSearch(points), (points[None] - corners[:, None])
    for lows, inside in (corners - 9, rises <= 0), (corners - 2, (rises <= 0) & (rises >= -2)):
        found = [pair for which, some in boxes.between(lows, corners) for pair in zip(which, some, strict=True)]
        assert sorted(found) == list(map(tuple, np.argwhere(inside.all(axis=2))))
    gaps, order = np.maximum(rises.max(axis=2), 0), boxes.nearest(corners, size)
    assert (np.sort(order) == np.arange(size)).all()
    assert (np.take_along_axis(gaps, order, axis=1) == np.sort(gaps)).all()
