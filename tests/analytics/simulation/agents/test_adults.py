import numpy as np
import pytest

from analytics.simulation.agents.adults import (
    FED,
    GESTATING,
    HUNGRY,
    LAYING,
    MOST_BITES,
    SPENT,
    end_day,
    fly,
    newborn,
)
from tests.analytics.simulation.agents.scenes import CENTRE, chance, females, scene


def hours(town, adults, count=1, activity=1.0, meal=2.0):
    bitten, random = np.zeros((len(adults), MOST_BITES), np.int32), chance()
    return np.concatenate(
        [fly(town, adults, bitten, float(now), activity, meal, random) for now in range(count)]
    )


def places(adults):
    return set(zip(adults["row"].tolist(), adults["column"].tolist(), strict=True))


def life(town, days):
    """The days on which one female bites, and her eggs by day."""
    adults, fed, laid = females(), [], {}
    for day in range(days):
        fed += [day] * len(hours(town, adults, 4, meal=-9.0))  # a meal is one bite at the least
        if eggs := end_day(town, adults, chance()).sum():
            laid[day] = eggs
    return fed, laid


def test_adults_emerge_at_their_container_hungry_and_healthy():
    town = scene(pots=[(1, 2), (3, 4), (7, 6)])
    born = newborn(town, np.array([2, 0, 1]), 0, np.array([10.0, 0]), chance())
    where = born[["row", "column", "birth_row", "birth_column"]].tolist()
    assert where == [(1, 2, 1, 2), (1, 2, 1, 2), (7, 6, 7, 6)]
    assert set(born[["phase", "infectious_at"]].tolist()) == {(HUNGRY, np.inf)}


def test_adults_die_at_7_percent_a_day_until_their_lifespan_ends():
    born = newborn(scene(pots=[CENTRE]), np.array([40_000]), 100, np.array([10.0, 1]), chance())
    alive = [np.mean(born["dies_at"] > 100 + age) for age in (5, 10, 11, 16)]
    assert alive == pytest.approx(
        [np.exp(-0.35), np.exp(-0.7) / 2, np.exp(-0.77) * 0.1587, 0], abs=0.007
    )


def test_a_female_lays_35_eggs_in_each_of_three_cycles_and_then_bites_no_more():
    assert life(scene([CENTRE], [CENTRE]), 15) == ([0, 3, 6], {2: 35, 5: 35, 8: 35})


def test_water_away_from_her_meal_adds_a_day_to_the_cycle():
    town = scene([CENTRE], [CENTRE, (5, 6), (5, 6)], water=[0, 0, 0.5])
    assert life(town, 15) == ([0, 4, 8], {3: 35, 7: 35, 11: 35})


def test_without_water_she_gives_up_after_two_days():
    assert life(scene([CENTRE], [CENTRE], water=0, side=6), 18)[1] == {}
    adults, town, phases = females(phase=FED, bites=2), scene(), []
    for _ in range(5):
        end_day(town, adults, chance())
        phases.append(adults["phase"][0])
    assert phases == [GESTATING, GESTATING, LAYING, LAYING, HUNGRY]
    assert adults[["cycles", "bites"]].tolist() == [(1, 0)]


def test_a_hungry_female_lays_nothing_and_keeps_her_meal_so_far():
    adults = females(bites=1, days=3)
    assert end_day(scene(pots=[CENTRE]), adults, chance()).tolist() == [0]
    assert adults[["phase", "bites"]].tolist() == [(HUNGRY, 1)]


def test_each_wet_container_of_a_cell_is_as_likely():
    town = scene(pots=[(4, 5)] * 4, water=[5, 0, 5, 5])
    eggs = end_day(town, females(900, (4, 5), phase=LAYING, days=2), chance())
    assert eggs / 35 == pytest.approx([300, 0, 300, 300], rel=0.15)
    assert eggs.sum() == 900 * 35


@pytest.mark.parametrize("phase", [FED, GESTATING, SPENT])
def test_a_resting_female_neither_moves_nor_bites(phase):
    adults = females(5, phase=phase)
    assert (len(hours(scene([(5, 6)]), adults, 3)), places(adults)) == (0, {CENTRE})


def test_a_laying_female_goes_to_water_and_bites_nobody():
    adults = females(phase=LAYING)
    assert len(hours(scene([(5, 6), (7, 5)], [(7, 5)]), adults, 4)) == 0
    assert places(adults) == {(7, 5)}


def test_she_flies_a_cell_an_hour_to_the_nearest_person():
    bites = hours(scene([(2, 5), (5, 8), (7, 3)]), females(2, phase=[SPENT, HUNGRY]), 2)
    assert bites.tolist() == [(1.0, 1, 2)]  # (time, adult, person)


@pytest.mark.parametrize(
    ("start", "person", "hour"),
    [
        (CENTRE, (5, 8), 2),
        (CENTRE, (8, 5), 2),
        (CENTRE, (2, 5), 2),
        ((7, 7), (8, 5), 1),  # the diagonal step would leave her range
        ((7, 7), (5, 8), 1),
    ],
)
def test_she_reaches_anyone_within_15_metres(start, person, hour):
    assert hours(scene([person]), females(at=start), 3)["time"].tolist() == [hour]


@pytest.mark.parametrize(("near", "far"), [((5, 7), (8, 5)), ((7, 5), (5, 8)), ((7, 7), (5, 2))])
def test_nearness_is_by_straight_distance(near, far):
    assert hours(scene([far, near]), females(), 2)["person"].tolist() == [1]


@pytest.mark.parametrize("person", [(7, 6), (5, 7)])
def test_she_senses_nobody_beyond_15_metres(person):
    adults = females(900, at=(5, 3), born=(5, 4))
    hours(scene([person]), adults)
    for axis, first in (("row", 4), ("column", 2)):
        assert np.bincount(adults[axis] - first) == pytest.approx([300] * 3, rel=0.15)


def test_a_cells_last_person_is_as_likely_as_its_first():
    town = scene([CENTRE] * 2)
    town.first_person[town.first_person == 0], town.people["next_here"] = 1, [-1, 0]
    assert hours(town, females(400))["person"].mean() == pytest.approx(0.5, abs=0.08)


def test_she_never_leaves_15_metres_from_her_birthplace():
    adults = females(30, at=(5, 7), born=CENTRE)
    assert len(hours(scene([(5, 9), (6, 8)]), adults, 6)) == 0
    assert np.hypot(adults["row"] - 5, adults["column"] - 5).max() == 3


@pytest.mark.parametrize(
    ("start", "near"), [(CENTRE, (4, 5, 6)), ((0, 0), (0, 1)), ((10, 10), (9, 10))]
)
def test_with_nobody_near_she_wanders_to_a_neighbouring_cell_of_the_town(start, near):
    adults = females(60, start, start)
    hours(scene(), adults)
    assert places(adults) == {(row, column) for row in near for column in near}


def test_activity_and_protection_each_thin_the_bites():
    town = scene([CENTRE])
    assert len(hours(town, females(1000), activity=0.3)) == pytest.approx(300, abs=45)
    town.people["protection"] = 0.8
    assert len(hours(town, females(1000))) == pytest.approx(200, abs=40)


def test_a_meal_is_a_rounded_normal_number_of_different_people():
    adults = females(500)
    bites = hours(scene([CENTRE] * 7), adults, 7)
    assert len(set(bites[["adult", "person"]].tolist())) == len(bites)
    sizes = np.bincount(np.bincount(bites["adult"]))[1:5] / 500
    assert sizes == pytest.approx([0.3085, 0.3829, 0.2417, 0.0606], abs=0.065)  # 3 standard errors
    assert np.bincount(bites["person"]) == pytest.approx([len(bites) / 7] * 7, rel=0.25)
    assert set(adults["phase"]) == {FED}


def test_one_person_is_not_a_meal_of_many_nor_is_any_meal_over_eight():
    alone = females()
    assert len(hours(scene([CENTRE]), alone, 5, meal=20.0)) == 1
    assert alone["phase"] == HUNGRY
    assert len(hours(scene([CENTRE] * 12), females(), 12, meal=20.0)) == 8
