"""What each rule finds and what it leaves alone, in a series whose habits are given."""

import numpy as np
import pytest

from tests.analytics.reporting.steps import DOUBLED, FLAT, HALVED, fault

NAN = np.nan


def check(found, kind, counts):
    assert (found and found.kind) == kind
    np.testing.assert_allclose(found.counts if found else [], counts)


@pytest.mark.parametrize(
    ("tail", "options", "steps"),
    [
        ([0, 0, 300, 300, 100], {}, 3),  # the first step has made up for it all
        ([0, 0, 0, 200], {}, 4),
        ([0, 0, 0, 500, 500, 500, 500], {}, 4),  # a rise on top of the catch-up
        ([0] * 10 + [400], {}, 11),
        ([0] * 20 + [200, 20, 20, 20], {}, 21),  # the level fell meanwhile
        ([0] * 3 + [1000, 100], {}, 4),
        ([0] * 4 + [220, 100], {}, 5),
        ([0, 0, 200, 100], {"paused": 2}, 3),
        ([0] * 4 + [100, 100], {"paused": 4}, 5),
        ([0, 200, 100], {"paused": 1}, 2),
        ([0, 0, 20, 10], {"paused": 2, "before": [10] * 28}, 3),
        ([40, 40, 220], {}, 3),
        ([45, 45, 45, 190, 100], {}, 4),
        ([90, 210, 100], {"weekday": [2]}, 2),
    ],
)
def test_a_batch_keeps_its_total(tail, options, steps):
    found = fault(tail, **options)
    assert (found.kind, len(found.counts)) == ("batch", steps)
    assert sum(found.counts) == pytest.approx(sum(tail[:steps]))


@pytest.mark.parametrize(
    ("tail", "options"),
    [
        ([20, 100], {"weekday": [0.2]}),
        ([40, 40, 150, 100], {}),  # under half of what they lack
        ([40, 40, 220, 200, 200], {}),  # the level does not return
        ([40, 40, 220, 100], {"before": HALVED}),
        ([0, 0, 100, 100], {"paused": 2}),  # a habit
        ([0, 0], {"paused": 2, "before": [100] * 21 + [30, 30] + [100] * 5}),
        ([5, 100, 100], {}),  # a holiday
        ([0, 0, 30, 30, 30], {}),
        ([NAN, NAN, 100], {}),
        ([0, 0, 0], {"incomplete": 3}),
        ([NAN, NAN], {"incomplete": 2}),
        ([400, 100, 100], {"weekday": [2]}),
        ([40, 40, 40], {}),  # low, but not silent
        ([0] * 7, {"before": [4] * 28}),  # a small outbreak may simply end
        ([1] * 3, {"before": [49] * 28}),
        ([0] * 7, {"before": [100] * 25 + [3] * 3}),
        ([1] * 29, {}),  # the new level
        ([300, 200, 100], {}),
        ([1500, 300, 300, 300, 300], {}),
        ([1000, 100, 100], {"before": [100] * 27 + [600]}),
        ([39, 10, 10], {"before": [10] * 28}),
        ([100, 1, 1], {"before": [1] * 28}),  # a cluster in a quiet place
        ([5000, 0], {"before": [0] * 4, "week": 1}),
    ],
)
def test_what_is_left_alone(tail, options):
    assert fault(tail, **options) is None


@pytest.mark.parametrize(
    ("tail", "options", "counts"),
    [
        ([0, 0], {}, [100, 100]),
        ([0, 0], {"paused": 2}, [100, 100]),
        ([0, 0], {"before": DOUBLED}, 200 * 2 ** (0.6 * np.array([4, 5]) / 7)),
        ([0], {"before": [10] * 7 + [100] * 7}, [100 * 2.5 ** (0.6 * 4 / 7)]),
        ([0] * 3, {}, [NAN] * 3),
        ([0] * 3, {"paused": 2}, [NAN] * 3),
        ([0] * 3, {"before": [5] * 28}, [NAN] * 3),
        ([1] * 3, {"before": [50] * 28}, [NAN] * 3),
        ([0] * 29, {}, [NAN] * 29),
        ([0], {"before": [100] * 7}, [100]),  # one week shows no growth
        ([0] * 20 + [400] * 4, {}, [NAN] * 20),  # a lasting rise is no catch-up
        ([0] * 20 + [400], {}, [NAN] * 20),
        ([NAN, 0, 0, 100, 100], {}, [100] * 3),
        ([0] * 4 + [190, 100], {}, [100] * 4),
        ([0], {"week": 1}, [NAN]),
        ([50, 1000], {"before": [1000] * 4, "week": 1}, [1000]),
    ],
)
def test_a_stop_is_estimated_only_if_it_is_brief(tail, options, counts):
    check(fault(tail, **options), "stopped", counts)


@pytest.mark.parametrize(
    ("tail", "before", "counts"),
    [
        ([3000, 1500, 100, 100], FLAT, [100, 100]),
        ([3000, 300, 300, 300], FLAT, [200]),
        ([41, 10, 10], [10] * 28, [10]),
        ([102, 1, 1], [1] * 28, [1]),
        ([700, 0, 0, 0], [0, 0], [100] * 3),
        ([700, 0, 0, 0], [], [100]),
        ([5000, 100, 100], [100] * 21 + [0] * 4, [(300 / 7 + 100) / 2]),  # too much for 5 days
        # On the last day, a jump is only named while growth could come near it.
        ([390], FLAT, [390]),
        ([410], FLAT, [100]),
        ([1500], DOUBLED, [1500]),
        ([390], HALVED, [390]),
        ([500], [0] * 28, [500]),
    ],
)
def test_a_backlog_takes_the_level_around_it(tail, before, counts):
    check(fault(tail, before), "backlog", counts)


@pytest.mark.parametrize(
    ("tail", "before", "start"),
    [
        ([500, 100, 100], [100] * 21 + [0] * 4, 21),
        ([1500, 100, 100], [100] * 21 + [0] * 5, 21),
        ([700, 0, 0, 0], [0] * 40, 34),
    ],
)
def test_a_lump_covers_the_empty_days_before_it_or_a_week(tail, before, start):
    found = fault(tail, before)
    assert (found.kind, found.start, found.stop) == ("batch", start, len(before) + 1)
    assert sum(found.counts) == pytest.approx(tail[0])


@pytest.mark.parametrize(
    ("tail", "steps", "total"),
    [
        ([-200, 250], 2, 50),
        ([-400, 400], 2, 0),
        ([-150, 190], 1, 100),
        ([-1000, 650], 1, 100),  # together they would be negative
        ([-1000, 100, 1000], 3, 100),
        ([-1000, 300, 900], 1, 100),  # a later rebound must be nearly whole
        ([-50, 300], 1, 100),
        ([500, -500], 2, 0),
        ([0, -5, 0, 100, 100], 3, 300),
    ],
)
def test_a_correction_cancels_its_rebound_or_takes_the_level(tail, steps, total):
    found = fault(tail)
    assert (found.kind, len(found.counts)) == ("correction", steps)
    assert sum(found.counts) == pytest.approx(total)
