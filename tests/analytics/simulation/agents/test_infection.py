import numpy as np
import pytest

from analytics.simulation.agents.adults import BITE
from analytics.simulation.agents.infection import (
    compartments,
    detect,
    introduce,
    local_before,
    transmit,
)
from tests.analytics.simulation.agents.scenes import chance, people, records, settings

INCUBATION = 6 + np.arange(30) / 4  # by day of infection


def bite(crowd, infectious_at, times, transmission=1.0):
    """Each adult bites the person of her own number."""
    each, carriers = np.arange(len(crowd)), np.full(len(crowd), infectious_at, np.float32)
    for time in times:
        bites = records(BITE, len(crowd), time=time, adult=each, person=each)
        transmit(bites, crowd, carriers, INCUBATION, transmission, chance())
    return carriers


@pytest.mark.parametrize(
    ("times", "infectious_at"),
    [([9.5], np.inf), ([10], 18.5), ([14.5], 24), ([15], np.inf), ([10, 12], 18.5)],
)
def test_a_mosquito_is_infected_once_during_viraemia_and_then_incubates(times, infectious_at):
    assert bite(people(1, onset=10, recovery=15), np.inf, times) == infectious_at


@pytest.mark.parametrize(("time", "infected"), [(7.9, False), (8, True), (25, True)])
def test_a_mosquito_infects_from_the_end_of_her_incubation(time, infected):
    crowd = people(1)
    bite(crowd, 8, [time])
    assert np.isfinite(crowd["onset"][0]) == infected


def test_people_incubate_for_five_days_and_are_infectious_for_five():
    crowd = people(2000)
    bite(crowd, 0, [3])
    for days in (crowd["onset"] - 3, crowd["recovery"] - crowd["onset"]):
        assert (days.mean(), days.std()) == pytest.approx((5, 0.5), abs=0.03)


def test_nobody_is_infected_twice():
    crowd = people(1, onset=10, recovery=15)
    bite(crowd, 0, [8, 12, 20])
    assert crowd[["onset", "recovery"]].tolist() == [(10, 15)]


def test_transmission_is_a_chance_in_both_directions():
    healthy, ill = people(1000), people(1000, onset=0, recovery=5)
    bite(healthy, 0, [1], 0.3)
    passed = np.isfinite([healthy["onset"], bite(ill, np.inf, [1], 0.3)])
    assert passed.mean(axis=1) == pytest.approx([0.3, 0.3], abs=0.045)


def test_index_cases_are_any_residents_and_infectious_at_once():
    crowd = people(3000, commuter=np.arange(3000) < 1000)
    introduce(crowd, 1000, 40, chance())
    assert crowd["imported"].reshape(3, -1).sum(axis=1) == pytest.approx([0, 500, 500], rel=0.1)
    index = crowd[crowd["imported"]]
    assert (len(index), set(index["onset"])) == (1000, {40})
    assert (index["recovery"].mean(), index["recovery"].std()) == pytest.approx((45, 0.5), abs=0.05)


def test_a_share_of_the_days_cases_is_reported_after_a_gamma_delay():
    crowd = people(30_000, onset=np.repeat([6.9, 7.75, 8], 10_000))
    detect(crowd, 7, settings(detection=0.4, reporting_delay=6, isolation=1), False, chance())
    reported = np.isfinite(crowd["reported_at"])
    assert reported.reshape(3, -1).mean(axis=1) == pytest.approx([0, 0.4, 0], rel=0.04)
    delay = crowd["reported_at"][reported] - 7.75
    assert (delay.mean(), delay.std()) == pytest.approx((6, 6 / 2**0.5), rel=0.04)
    assert np.isinf(crowd["isolated_at"]).all()


def test_only_detected_cases_are_isolated():
    crowd = people(5000, onset=7.5)
    detect(crowd, 7, settings(detection=0.4, isolation=0.25, isolation_delay=2), True, chance())
    isolated = crowd[np.isfinite(crowd["isolated_at"])]
    assert len(isolated) == pytest.approx(500, rel=0.12)
    assert set(isolated[["reported_at", "isolated_at"]].tolist()) == {(7.5, 9.5)}


def test_counts_at_the_start_of_a_day():
    onset = np.repeat([np.inf, 10, 9.5, 2], [1, 2, 3, 4])
    crowd = people(10, onset=onset, recovery=onset + 5, imported=np.arange(10) == 9)
    assert compartments(crowd, 10) == [1, 2, 3, 4]
    assert local_before(crowd, "onset", 10) == 6
