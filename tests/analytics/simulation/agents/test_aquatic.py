import numpy as np
import pytest

from analytics.simulation.agents.aquatic import EGG, LARVA, PUPA, deposit, develop
from tests.analytics.simulation.agents.scenes import broods, chance, containers


def day(pots, young, rates=(0.01,) * 3, survival=(1.0,) * 3, net_rain=0.0):
    return develop(pots, young, np.array(rates), np.array(survival), net_rain, chance())


def stages(young):
    return np.bincount(young["stage"], young["count"], 3).tolist()


@pytest.mark.parametrize(
    ("net_rain", "water"), [(20.0, [25, 150, 100, 0]), (-6.0, [0, 134, 100, 0])]
)
def test_only_containers_outdoors_fill_and_dry(net_rain, water):
    pots = containers(4, water=[5, 140, 100, 0], indoors=[0, 0, 1, 0], removed=[0, 0, 0, 1])
    day(pots, broods(0), net_rain=net_rain)
    assert pots["water"].tolist() == water


def test_each_stage_ends_when_age_times_rate_reaches_one():
    pots, young, seen = containers(1, indoors=True), broods(1, count=60), []
    for _ in range(9):
        young, emerged = day(pots, young, (0.5, 0.25, 0.4))
        seen.append(young["stage"].tolist())
    assert seen == [[EGG], *[[LARVA]] * 4, *[[PUPA]] * 3, []]
    assert emerged[0] == pytest.approx(50, abs=8)


def test_17_percent_die_on_emerging():
    pupae = broods(2, container=1, count=50_000, stage=PUPA, age=100)
    assert day(containers(2), pupae)[1] == pytest.approx([0, 83_000], rel=0.005)


def test_each_stage_has_its_own_survival():
    young = broods(3, count=100_000, stage=[EGG, LARVA, PUPA])
    left, _ = day(containers(1, area=1e6), young, survival=(0.9, 0.5, 0.2))
    assert stages(left) == pytest.approx([90_000, 50_000, 20_000], rel=0.02)


@pytest.mark.parametrize(
    ("water", "level", "net_rain", "hatch"),
    [
        (80, 100, 15.0, False),  # rain, but not up to the eggs
        (80, 100, 20.0, False),
        (80, 100, 21.0, True),
        (110, 100, -4.0, True),  # covered while they ripened
        (150, 150, 1.0, True),  # the brim overflows
        (150, 150, -1.0, False),
    ],
)
def test_ripe_eggs_outdoors_hatch_when_submerged(water, level, net_rain, hatch):
    eggs = broods(2, count=5, age=200, level=level)
    young, _ = day(containers(1, water=water), eggs, net_rain=net_rain)
    assert stages(young) == ([0, 10, 0] if hatch else [10, 0, 0])
    assert hatch or set(young["level"]) == {level}


def test_indoors_ripe_eggs_need_no_rain_and_unripe_ones_wait():
    eggs = broods(2, count=[5, 7], age=[200, 0], level=100)
    assert stages(day(containers(1, indoors=True), eggs, net_rain=-3.0)[0]) == [7, 5, 0]


def test_only_eggs_outlive_a_dry_container():
    young = broods(3, count=10, stage=[EGG, LARVA, PUPA])
    assert stages(day(containers(1, water=2), young, net_rain=-3.0)[0]) == [10, 0, 0]
    assert stages(day(containers(1, area=1e4, water=3.5), young, net_rain=-3.0)[0]) == [10] * 3


def test_a_litre_holds_70_larvae_and_the_youngest_give_way():
    young = broods(4, count=50, stage=[PUPA, LARVA, LARVA, EGG], age=[0, 3, 2, 200])
    pots = containers(1, indoors=True)
    for _ in range(2):
        young, _ = day(pots, young)
        assert young[["stage", "count"]].tolist() == [(PUPA, 50), (LARVA, 50), (LARVA, 20)]


def test_eggs_are_laid_at_the_waters_level():
    pots = containers(3, water=[10, 20, 30])
    young = deposit(pots, broods(1, count=4), np.array([35, 0, 70]), 1e6, chance())
    assert young.tolist() == [(0, 4, EGG, 0, 0), (0, 35, EGG, 0, 10), (2, 70, EGG, 0, 30)]


@pytest.mark.parametrize(("present", "laid"), [(0, 5600), (5000, 600), (5600, 0), (9000, 0)])
def test_the_cap_counts_all_stages_and_is_shared_without_favour(present, laid):
    young = broods(2, count=present // 2, stage=[LARVA, PUPA])
    new = deposit(containers(300), young, np.full(300, 35), 56_000, chance())[2:]
    assert new["count"].sum() == laid
    assert new["count"][new["container"] < 150].sum() == pytest.approx(laid / 2, rel=0.15)


def test_containers_under_control_take_their_share_of_the_cap_with_them():
    pots = containers(4, removed=[0, 0, 1, 0], tended=[0, 0, 0, 1])
    eggs = np.array([350, 0, 0, 35])
    young = deposit(pots, broods(1, container=3, count=500), eggs, 150_000, chance())
    assert young["count"].tolist() == [500, 100, 35]  # 50 for each of two containers
    assert eggs[0] == 350
