"""Cases in pairs, just within and just beyond each threshold of the rules.

The level is 100 unless `before` says otherwise. An empty step has the surprise
2 ln(1 + 100 v) / v, which is 5.3, 9.2, 18.6 and 20.5 at a noise v of 2, 1, 0.4 and 0.35.
"""

import numpy as np
import pytest

from analytics.reporting.faults import fault_at, reach
from tests.analytics.reporting.steps import DOUBLED, FLAT, HALVED, fault, series_of

NAN, BACK = np.nan, [100] * 3
WEEKLY, RISING = {"week": 1}, {"before": [100] * 25 + [300] * 3}


def cases(*rows):
    return pytest.mark.parametrize(("tail", "options", "expected"), rows)


def verdict(tail, options):
    """The fault's kind and length. It must be the same with nothing past the rules' `reach`."""
    series = series_of(tail, **options)
    start = len(series.reported) - len(tail)
    whole = fault_at(series, start)
    del series.reported[reach(series, start) :]
    assert repr(fault_at(series, start)) == repr(whole)
    return whole and f"{whole.kind} {len(whole.counts)}"


@cases(
    ([5000, 100], WEEKLY | {"incomplete": 2}, None),
    ([5000, 10], WEEKLY | {"incomplete": 1}, None),  # the next week is still filling in
    ([5000, 100, 10], WEEKLY | {"incomplete": 1}, "backlog 1"),
    ([5000], WEEKLY, "backlog 1"),
    ([-50], WEEKLY | {"incomplete": 1}, "correction 1"),
    ([5000, 100], {"incomplete": 2}, "backlog 1"),
    ([5000, 100], {"incomplete": 1}, "backlog 1"),
    ([0] * 3, {"noise": 1}, "stopped 3"),
    ([0] * 3, {"noise": 1, "incomplete": 1}, None),  # the third day is no evidence
)
def test_steps_that_are_still_filling_in(tail, options, expected):
    assert verdict(tail, options) == expected


@cases(
    ([0, 5000, 100], {"noise": 1}, "backlog 2"),
    ([0, 5000, 100], {"noise": 2}, None),  # the empty day is chance
    ([0, NAN, 9000, 100], {"noise": 2}, "backlog 3"),  # an empty cell never is
    ([0, 200, 100], {"noise": 2, "paused": 1}, "batch 2"),  # nor is a habit
    ([0, 250, 100], {"noise": 0.4}, "batch 2"),  # 18.6 + 2.9
    ([0, 170, 100], {"noise": 0.4}, None),  # 18.6 + 0.8
    ([NAN, 250, 100], {"noise": 0.1}, "batch 2"),  # empty cells count for 10, and this for 10.8
    ([NAN, 230, 100], {"noise": 0.1}, None),  # 10 + 8.7
    ([0] + [250] * 4, {"noise": 0.35}, "batch 2"),  # under a lasting rise, the gap alone must tell
    ([0] + [250] * 4, {"noise": 0.4}, None),
    ([NAN] * 2 + [300] * 4, {}, None),
    ([40] * 4 + [340, 100], {"noise": 0.1}, "batch 5"),  # 5.5 for each low day
    ([40] * 3 + [280, 100], {"noise": 0.1}, None),
    ([1400, *BACK], {"noise": 1}, "backlog 1"),  # 20.5
    ([1300, *BACK], {"noise": 1}, None),  # 18.7
)
def test_a_fault_needs_a_surprise_of_20(tail, options, expected):
    assert verdict(tail, options) == expected


@cases(
    ([400, 360, 360, 360, *BACK], {}, "batch 13"),  # three steps at the most
    ([950, 400, *BACK], {}, "batch 12"),
    ([1000, 400, *BACK], {}, "batch 11"),  # 90% of the missing cases is all of them
    ([700, 360, *BACK], {}, "batch 12"),
    ([700, 340, *BACK], {}, "batch 11"),  # a later step must bring a quarter of them
    ([700, 2000, *BACK], {}, "batch 12"),
    ([700, 2200, *BACK], {}, "batch 11"),  # and under twice as many
    ([240, 500, *BACK], {}, "batch 12"),  # neither step makes up half, but both do
    ([240, 400, *BACK], {}, "stopped 10"),
    ([100, 700, *BACK], {}, "stopped 10"),  # the first step brings nothing
    ([920, *BACK], {"weekday": [1] * 10 + [4]}, "batch 11"),  # 520 more than its weekday's 400
    ([880, *BACK], {"weekday": [1] * 10 + [4]}, "stopped 10"),
    ([260], {}, "batch 11"),  # it makes up little, but towers over the level
    ([250], {}, "stopped 10"),
)
def test_the_catch_up_of_ten_empty_days(tail, options, expected):
    assert verdict([0] * 10 + tail, options) == expected


@cases(
    ([0] * 14 + [1500] * 4, {}, "batch 15"),
    ([0] * 15 + [1600] * 4, {}, "stopped 15"),  # after two weeks, the catch-up must end
    ([0] * 15 + [1600] + [1000] * 3, {}, "batch 16"),
    ([0] * 15 + [1600] + [1100] * 3, {}, "stopped 15"),
    ([NAN, NAN, 35, 10], {"before": [10] * 28}, "batch 3"),
    ([NAN, NAN, 34, 10], {"before": [10] * 28}, None),
    ([NAN, NAN, 200, 100], {"weekday": [1, 1, 0.5]}, "batch 3"),  # half, on a quiet weekday too
    ([NAN, NAN, 199, 100], {}, None),
    ([NAN, 500], {"before": [0] * 28}, None),
    ([0, -5, 305, 100], {}, "correction 2"),
    ([1, 1, 840, *BACK], {}, "batch 3"),
    ([1, 1, 860, *BACK], {}, "backlog 3"),  # over 2.5 times what the three days lack
    ([0, 0, 1000, *BACK], {}, "batch 3"),  # empty days may have been at up to 4 times the level
    ([1, 1, *[900] * 3], {}, "batch 3"),  # a jump that is only named is no backlog
    ([1, 1, *[900] * 8], {}, "batch 3"),
    ([0] * 2 + [5000, 40, 40, 40], {}, "backlog 3"),
    ([0] * 3 + [5000, 50, 50, 50], {}, "batch 4"),  # after a long gap, the level must return
    ([0] * 3 + [5000, 160, 0, 0], {}, "backlog 4"),
)
def test_a_catch_up_against_a_rise_and_against_a_backlog(tail, options, expected):
    assert verdict(tail, options) == expected


@cases(
    ([0, 0, 200, 100], {"paused": 2, "weekday": [1, 1, 0.5]}, "batch 3"),
    ([0, 0, 199, 100], {"paused": 2}, None),
    ([0, 0, 0, 101, 20, 20, 20], {"paused": 3}, "batch 4"),  # it towers over the days after
    ([0, 0, 0, 100, 20, 20, 20], {"paused": 3}, None),
    ([0, 0, 120, 20, 20, 20], {"paused": 2}, None),  # in two days the level cannot have fallen
    ([0] * 14 + BACK, {"paused": 14}, "batch 15"),
    ([0] * 15 + BACK, {"paused": 15}, "stopped 15"),
    ([NAN, 0, 0, 0, *BACK], {"paused": 4}, None),
)
def test_a_habitual_pause_needs_less(tail, options, expected):
    assert verdict(tail, options) == expected


@cases(
    ([40, 40, 160, 100], {}, "batch 3"),  # half of what they lack
    ([40, 40, 340, 100], {}, "batch 3"),  # twice
    ([40, 40, 350, 100], {}, None),
    ([40, 40, 220, 100, 20, 40], {}, "batch 3"),
    ([40, 40, 220, 50, 50, 50], {}, None),
    ([40, 0, 260, 100], {}, "batch 3"),
    ([40, -1, 260, 100], {}, None),
    ([80, 80, 440, 200], {"before": DOUBLED}, "batch 3"),  # a rise is not taken to go on
    ([20, 20, 110, 50], {"before": HALVED}, "batch 3"),  # a fall is
)
def test_low_days_and_one_that_makes_them_up(tail, options, expected):
    assert verdict(tail, options) == expected


@cases(
    ([0, 0, 50, 50, 50], {}, "stopped 2"),
    ([0, 0, 49, 49, 49], {}, None),
    ([1, *BACK], {}, None),  # a holiday
    ([0] * 13, WEEKLY, "stopped 13"),
    ([0] * 14, WEEKLY, None),  # a season has ended
    ([0] * 13 + [NAN], WEEKLY, "stopped 14"),
    ([1] * 28, {}, "stopped 28"),
    ([1, 0] * 15, {}, "stopped 30"),
    ([1, 0] * 15 + [1], {}, None),  # on most days for over four weeks
    ([0] * 27, {"before": [100, 100]}, "stopped 27"),
    ([0] * 3, {"before": [1] + [0] * 26 + [700]}, "stopped 3"),
    ([0] * 3, {"before": [1] + [0] * 27 + [700]}, None),  # one report in four weeks is no level
    # Under 350 cases a week, a stop may hold strays once it is a week long: 2% of it, or one.
    ([2, 1] + [0] * 6, {"before": [20] * 28}, "stopped 8"),
    ([2, 1] + [0] * 5, {"before": [20] * 28}, None),
    ([1] + [0] * 6, {"before": [20] * 25 + [6] * 3}, "stopped 7"),
    ([1, 1] + [0] * 5, {"before": [20] * 25 + [6] * 3}, None),
    ([1] + [0] * 5, {"before": [20] * 28}, None),
    ([1], WEEKLY, None),
)
def test_what_counts_as_a_stop(tail, options, expected):
    assert verdict(tail, options) == expected


def test_a_pause_is_estimated_only_while_it_is_under_a_week_long():
    assert fault([0] * 6, paused=6).counts == [100] * 6
    assert np.isnan(fault([0] * 7, paused=7).counts).all()


def test_an_estimate_follows_a_fall_of_at_most_two_and_a_half_times():
    found = fault([0, 0], [100] * 7 + [10] * 7).counts
    assert found == pytest.approx(10 / 2.5 ** (0.6 * np.array([4, 5]) / 7))


@cases(
    ([-101, 301], {}, "correction 2"),
    ([-100, 300], {}, "correction 1"),  # a dip must pass the level, and 10, to have a rebound
    ([-11, 15], {"before": [2] * 28}, "correction 2"),
    ([-10, 14], {"before": [2] * 28}, "correction 1"),
    ([-1000] + [100] * 6 + [1100], {}, "correction 8"),
    ([-1000] + [100] * 7 + [1100], {}, "correction 1"),
    ([-1000, 100, 1100], WEEKLY, "correction 3"),
    ([-1000, 100, 100, 1100], WEEKLY, "correction 1"),
    ([-1000, 100, 1000], {"weekday": [1, 1, 2]}, "correction 1"),
    ([-1000, 650, 400], {}, "correction 1"),
    ([-900], {"before": [100] * 27 + [5000]}, "correction 1"),  # a rebound comes afterwards
    ([1100] + [100] * 6 + [-1000], {}, "correction 8"),
    ([1100] + [100] * 7 + [-1000], {}, "backlog 1"),
    ([1100, -510], {}, "correction 2"),  # over half of the excess is taken back
    ([1100, -500], {}, "backlog 1"),
    ([1100, -1200, 200], {}, "backlog 1"),  # together they would be negative
    ([760, -400], RISING, "correction 2"),
    ([740, -400], RISING, None),  # no spike against the last three days
)
def test_a_dip_or_a_spike_is_undone_within_a_week_or_two_weekly_steps(tail, options, expected):
    assert verdict(tail, options) == expected


@cases(
    ([251, *BACK], {}, "backlog 1"),
    ([250, *BACK], {}, None),
    ([300, *BACK], {"weekday": [0.2]}, "backlog 1"),
    ([32, 2, 2], {"before": [2] * 28}, "backlog 1"),
    ([32, 2, 2], {"before": [2] * 27 + [1]}, None),  # under 14 a week
    ([600] * 3 + BACK, {}, "backlog 3"),
    ([600] * 4 + BACK, {}, None),  # past three days, it takes 6.25 times the level
    ([650] * 4 + BACK, {}, "backlog 4"),
    ([700] * 6 + BACK, {}, "backlog 6"),
    ([700] * 7 + BACK, {}, None),
    ([700] * 4 + [60] * 3, {}, "backlog 4"),  # and the level must return
    ([700] * 4 + [50] * 3, {}, None),
    ([5000] * 4 + [240] * 3, {}, "backlog 4"),
    ([5000] * 4 + [250] * 3, {}, None),
    ([1900] + [300] * 3, {}, "backlog 1"),  # 6.25 times a level that has risen
    ([1850] + [300] * 3, {}, None),
    ([1000, 450, *BACK], {}, "backlog 2"),
    ([5000, 5000, 100], WEEKLY, None),
    ([5000, 10, 10, 10], {"before": [0] * 28}, "backlog 1"),
    ([700, 0, 0, 0, 700], {"before": []}, "backlog 1"),
)
def test_how_high_and_how_long_a_backlog_is(tail, options, expected):
    assert verdict(tail, options) == expected


@pytest.mark.parametrize(
    ("tail", "counts"), [([400], [100]), ([700] * 2, [100] * 2), ([700] * 3, [700] * 3)]
)
def test_a_last_jump_of_four_times_is_cut_for_two_days_and_named_for_three(tail, counts):
    assert fault(tail) == ("backlog", 28, counts, False, None)
    assert fault([700] * 4) is None


LUMP = [700, 0, 0, 0]


@pytest.mark.parametrize(
    ("before", "tail", "kind", "start"),
    [
        ([100] * 5 + [0] * 34, LUMP, "batch", 5),
        ([100] * 5 + [0] * 35, LUMP, "batch", 34),  # with no report in five weeks, it covers one
        ([100, 0, 0, 0], LUMP, "batch", 1),
        ([0] * 6, LUMP, "batch", 0),
        ([0] * 5, LUMP, "backlog", 0),  # part of its week is before the series
        ([0] * 5, [700, 10, 10, 10], "backlog", 5),
        ([0] * 27 + [1], LUMP, "backlog", 28),
        ([100] * 26 + [0] * 2, [300, *BACK], "batch", 26),
        ([100] * 27 + [0], [300, *BACK], "backlog", 28),
        ([100] * 21 + [0] * 4, [500], "batch", 21),
        ([100] * 21 + [0] * 4, [5000], "backlog", 25),  # the end of a series is no silence
        ([100] * 7 + [0] * 7, [500], "backlog", 14),
    ],
)
def test_the_days_that_a_lump_covers(before, tail, kind, start):
    assert fault(tail, before)[:2] == (kind, start)


def test_a_lump_must_tower_over_the_days_after_it_and_is_never_a_week():
    assert fault([500] + [210] * 3, [100] * 21 + [0] * 4) is None
    assert fault([5000, 0], [100, 100, 0, 0], week=1) is None


@pytest.mark.parametrize(("reported", "mended"), [(0, 100), (100, 0)])
def test_a_lump_covers_no_day_that_had_a_report_or_has_an_estimate(reported, mended):
    series = series_of([500, *BACK], FLAT[:25] + [reported] * 3)
    series.mended[25:28] = [mended] * 3
    assert fault_at(series, 28)[:2] == ("backlog", 28)


def test_a_backlog_with_nothing_on_either_side_leaves_nothing():
    assert fault(LUMP, [0] * 27 + [-1]).counts == [0]
