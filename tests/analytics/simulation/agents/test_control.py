import numpy as np
import pytest

from analytics.simulation.agents.control import clear_containers, fumigate
from analytics.simulation.agents.town import AWAY
from tests.analytics.simulation.agents.scenes import broods, chance, females, scene, settings


def town_of(size, **fields):
    """A person, a container and a brood for each building."""
    town = scene([(0, 0)] * size, [(0, 0)] * size, 40, building=np.arange(size), **fields)
    town.people["home"] = np.arange(size)
    return town, broods(size, container=np.arange(size), count=1)


@pytest.mark.parametrize(("days_in", "killed"), [(0, 0.3), (1, 0), (7, 0.3), (8, 0), (14, 0)])
def test_fumigation_kills_its_share_once_a_week_for_its_rounds(days_in, killed):
    adults = females(5000, dies_at=99)
    fumigate(adults, days_in, settings(fumigation=0.3, fumigation_rounds=2), chance())
    assert np.mean(adults["dies_at"] < 0) == pytest.approx(killed, abs=0.02)


def test_containers_are_removed_once_with_all_they_hold():
    (town, young), random = town_of(1000), chance()
    for days_in in (0, 7):
        young = clear_containers(town, young, days_in, settings(container_removal=0.3), random)
        assert len(young) == pytest.approx(700, abs=45)
        assert young["container"].tolist() == np.flatnonzero(town.containers["water"]).tolist()


def test_a_campaign_reaches_whole_buildings():
    town, young = town_of(1000)
    left = clear_containers(town, young, 0, settings(awareness=0.3, repellent=0.25), chance())
    tended = town.containers["tended"]
    assert tended.sum() == pytest.approx(300, abs=45)
    assert (town.people["protection"] == 0.25 * tended).all()
    assert left["container"].tolist() == np.flatnonzero(~tended).tolist()


def test_tended_containers_are_scrubbed_weekly_and_refilled_indoors():
    town, young = town_of(2, indoors=[True, False])
    town.people["home"][1] = AWAY
    for days_in in range(9):
        town.containers["water"] = 100
        left = clear_containers(town, young, days_in, settings(awareness=1), chance())
        expected = (0, [100, 0]) if days_in in (0, 7) else (2, [100, 100])
        assert (len(left), town.containers["water"].tolist()) == expected
    assert town.people["protection"].tolist() == [0.5, 0]
