"""What can be set in the agent model. Days are counted from the start, 1 July by default."""

from analytics.messages import phrase
from analytics.simulation.parameters import Parameter, share

NAME = "dengue-agents"
MAX_DAYS = 1100


def _day(name: str, label: str, default: int) -> Parameter:
    return Parameter(name, label, default, 0, MAX_DAYS, slider=(0, 364), whole=True)


TOWN = (
    Parameter(
        "population", phrase("Population (people)"), 7000, 100, 200_000, "", (700, 21_000), True
    ),
    Parameter("containers", phrase("Containers per 1,000 people"), 3000 / 7, 0, 2000, "", (0, 900)),
    Parameter(
        "eggs", phrase("Eggs at the start, per 1,000 people"), 4000 / 7, 0, 5000, "", (0, 2000)
    ),
    Parameter(
        "aquatic_cap",
        phrase("Most eggs, larvae and pupae in 3,000 containers"),
        56_000,
        0,
        1e7,
        whole=True,
    ),
)
INFECTION = (
    Parameter("bites", phrase("People bitten for each blood meal"), 2, 1, 6, "", (1, 4)),
    _day("entry_day", phrase("Day on which the index case arrives"), 168),
    Parameter("infected", phrase("Index cases"), 1, 0, 1e10, "", (0, 10), True),
    share("transmission", phrase("Chance that a bite passes the virus"), 1),
    Parameter("incubation_constant", phrase("Constant of the mosquito's incubation"), 4, 2, 7),
)
CONTROL = (
    _day("control_day", phrase("Day on which control starts"), 200),
    Parameter(
        "control_reports",
        phrase("Reported cases that control waits for"),
        0,
        0,
        200_000,
        "",
        (0, 100),
        True,
    ),
    share("fumigation", phrase("Share of adults killed by each fumigation"), 0),
    Parameter(
        "fumigation_rounds", phrase("Weekly rounds of fumigation"), 4, 1, 52, "", (1, 20), True
    ),
    share("container_removal", phrase("Share of containers removed"), 0),
    share("isolation", phrase("Share of detected cases isolated"), 0),
    Parameter("isolation_delay", phrase("Days from symptoms to isolation"), 1, 0, 5),
    share("awareness", phrase("Share of buildings that join the campaign"), 0),
    share("repellent", phrase("Share of bites that their residents avoid"), 0.5),
)
SURVEILLANCE = (
    share("detection", phrase("Share of cases detected"), 1),
    Parameter(
        "reporting_delay", phrase("Mean days from symptoms to report"), 0, 0, 60, "", (0, 30)
    ),
    Parameter(
        "outbreak_cases",
        phrase("Local cases that make an outbreak"),
        20,
        1,
        200_000,
        "",
        (1, 500),
        True,
    ),
)
PARAMETERS = (*TOWN, *INFECTION, *CONTROL, *SURVEILLANCE)
