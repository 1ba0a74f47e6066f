import numpy as np
import pytest

from analytics.simulation.agents.mobility import move_people
from analytics.simulation.agents.town import (
    AWAY,
    HOME,
    LEISURE,
    OTHER,
    TRANSITIONS,
    WORK,
    build_town,
)
from tests.analytics.simulation.agents.scenes import chance, listed, people, scene

# By band of three hours: the weights from home, work, leisure and other places, to the same four.
RESIDENTS = """
    100 700 100 100    25 925  25  25   100 700 100 100   100 700 100 100
    925  25  25  25   800   0 100 100   800   0 100 100   800   0 100 100
     25 925  25  25    25 925  25  25    25 925  25  25    25 925  25  25
    925  25  25  25    50  50 450 450   700   0 300   0   700   0   0 300"""
COMMUTERS = """
      0 1000  0   0     0 1000  0   0     0 1000  0   0     0 1000  0   0
    950   0  25  25   800   0 100 100   800   0 100 100   800   0 100 100
    300   0 350 350   300   0 350 350   300   0 350 350   300   0 350 350
    950   0  25  25   100   0 450 450   700   0 300   0   700   0   0 300"""
ODDS = np.array((RESIDENTS + COMMUTERS).split(), float).reshape(2, 4, 4, 4) / 1000


def moved(size, hour=0, now=0.0, side=11, **fields):
    leisure = np.array([7, 8], np.int32)
    town = scene([(0, 0)], side=side)._replace(people=people(size, **fields), leisure=leisure)
    move_people(town, hour, now, chance())
    return town.people, listed(town.people, town.first_person)


def test_the_town_has_the_papers_people():
    town = build_town(7000, 3000 / 7, chance())
    home, work, commuter = (town.people[name] for name in ("home", "work", "commuter"))
    assert (town.side, build_town(1750, 0, chance()).side) == (200, 100)
    assert [np.sum(home == AWAY), np.sum(work == AWAY), commuter.sum()] == [1000, 1000, 2000]
    assert (commuter == ((home == AWAY) ^ (work == AWAY))).all()
    # 1,714 homes, less 3% that stay empty and 2% that share a cell
    assert [len(set(home)), len(set(work)), len(town.leisure)] == pytest.approx(
        [1630, 300, 50], rel=0.015
    )
    assert home.max() == pytest.approx(200 * 200, rel=0.01)
    assert np.isinf(town.people[["onset", "recovery", "reported_at", "isolated_at"]].tolist()).all()


def test_containers_are_spread_evenly_at_the_buildings():
    town = build_town(7000, 3000 / 7, chance())
    pots = town.containers
    assert (len(pots), pots["indoors"].mean()) == (3000, pytest.approx(0.17, abs=0.015))
    assert (pots["water"] == 150 * pots["indoors"]).all()
    assert [pots["area"].min(), pots["area"].max()] == pytest.approx([25, 300], abs=0.6)
    assert {*town.people["home"], *town.people["work"], *town.leisure} <= {AWAY, *pots["building"]}
    offsets = np.subtract(np.divmod(pots["cell"], 200), np.divmod(pots["building"], 200))
    assert set(offsets[:, pots["indoors"]].flat) == {0}
    assert set(offsets[:, ~pots["indoors"]].flat) == {-1, 0, 1}
    assert listed(pots, town.first_container) == dict(enumerate(pots["cell"]))


def test_the_chain_has_the_papers_weights():
    assert np.diff(TRANSITIONS, prepend=0) == pytest.approx(ODDS)


@pytest.mark.parametrize(
    ("commuter", "hour", "doing", "odds"),
    [
        (0, 0, WORK, ODDS[0, 0, HOME]),  # every day starts at home
        (0, 2, WORK, ODDS[0, 0, WORK]),
        (0, 3, WORK, ODDS[0, 1, WORK]),
        (1, 8, HOME, ODDS[1, 2, HOME]),
    ],
)
def test_people_follow_the_chain_of_their_kind_and_hour(commuter, hour, doing, odds):
    crowd, _ = moved(1000, hour, commuter=commuter, doing=doing)
    assert np.bincount(crowd["doing"], minlength=4) / 1000 == pytest.approx(odds, abs=0.04)


def test_each_activity_has_its_places():
    crowd, found = moved(1500, home=1, work=2)
    cells = [set(crowd["cell"][crowd["doing"] == doing]) for doing in range(4)]
    assert cells[:OTHER] == [{1}, {2}, {7, 8}]
    assert len(cells[OTHER]) > 70
    assert all(crowd["cell"][at] == cell for at, cell in found.items())


def test_whoever_stays_at_leisure_stays_in_the_same_place():
    crowd, _ = moved(50, 10, doing=LEISURE, cell=99, home=1)
    assert set(crowd["cell"]) == {1, 99}


@pytest.mark.parametrize(("now", "reached"), [(3.9, [1]), (4.0, []), (8.0, [1])])
def test_nobody_is_reached_out_of_town_or_in_isolation(now, reached):
    _, found = moved(2, now=now, commuter=1, home=AWAY, work=[AWAY, 3], isolated_at=4, recovery=8)
    assert list(found) == reached


def test_the_way_in_from_out_of_town_costs_no_time():
    assert len(moved(100, side=200, commuter=1, home=AWAY, work=39_900)[1]) == 100


@pytest.mark.parametrize("side", [200, 400])
def test_a_trip_takes_people_out_of_reach_for_its_share_of_the_hour(side):
    """1,000 m in the paper's town, on foot, by bus and by car."""
    corner, scale = 79 * side + 35, side // 200
    work = corner + scale * (120 * side + 160)
    _, found = moved(4500, side=side, commuter=1, home=corner, work=work)
    missing = 1 - np.bincount(np.array(list(found)) % 3) / 1500
    assert missing == pytest.approx([1 / 5, 1 / 20, 1 / 35], rel=0.1, abs=0.012)
