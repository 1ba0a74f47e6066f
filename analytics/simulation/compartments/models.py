"""The built-in differential models, with the parameter sets of their papers as presets."""

from analytics.messages import phrase
from analytics.simulation.compartments.model import CURRENT_N, GAMMA, Flow, Model, rate
from analytics.simulation.parameters import Parameter, share

_CONTAGION = "beta * S * I / N"
_INFECTION, _RECOVERY = Flow("S", "I", _CONTAGION), Flow("I", "R", "gamma * I")
_MU = phrase("Death rate (per day)")
_LATENCY = (Flow("S", "E", _CONTAGION), Flow("E", "I", "epsilon * E"))
_EPSILON = rate("epsilon", phrase("End of latency (per day)"), 0.2, r"\epsilon")
_WANING = rate("waning", phrase("Loss of immunity (per day)"), 0.01, r"\omega", 0.2)
_DELTA = rate("delta", phrase("Deaths from the disease (per day)"), 0.002, r"\delta", 0.2)
_DYING = Flow("I", "D", "delta * I")

_LEMES = {"Lemes": {"population": 1000, "infected": 1, "beta": 2.18, "gamma": 0.5, "days": 20}}
_THESIS = {"population": 1e6, "infected": 100, "beta": 0.2, "gamma": 0.1, "days": 400}


def _deaths(compartments: str) -> tuple[Flow, ...]:
    return tuple(Flow(name, None, f"mu * {name}") for name in compartments)


def _valencia(*rates: tuple[float, float], **others: float) -> dict[str, dict[str, float]]:
    common = {"population": 7_900_000, "infected": 10, "days": 100} | others
    extra = "" if common["infected"] else ", I₀ = 0"
    return {
        f"Valencia & Aguilera, β = {b:g}, γ = {g:.3g}{extra}": common | {"beta": b, "gamma": g}
        for b, g in rates
    }


SI = Model("si", phrase("SI: no recovery"), ("S", "I"), (_INFECTION,), ())

SIS = Model(
    "sis",
    phrase("SIS: recovery without immunity"),
    ("S", "I"),
    (_INFECTION, Flow("I", "S", "gamma * I")),
    (GAMMA,),
    presets=_LEMES,
)

SIR = Model(
    "sir",
    phrase("SIR: recovery with lasting immunity"),
    ("S", "I", "R"),
    (_INFECTION, _RECOVERY),
    (GAMMA,),
    presets=_LEMES
    | _valencia((0.5, 1 / 3), (0.8, 0.1), (1.2, 0.4), (2, 0.6))
    | _valencia((0.5, 1 / 3), infected=0),
)

SIR_FEEDBACK = Model(
    "sir-feedback",
    phrase("SIR with feedback: people react to the trend"),
    ("S", "I", "R"),
    (_INFECTION, _RECOVERY),
    (
        GAMMA,
        Parameter("alpha", phrase("Strength of the reaction"), 50, 0, 1e5, r"\alpha", (0, 100)),
        Parameter("delay", phrase("Delay of the reaction (days)"), 7, 0, 100, "d", (0, 20)),
    ),
    presets={
        phrase("Classic: one loop"): _THESIS | {"alpha": 0, "delay": 0},
        phrase("Instant reaction: flatter"): _THESIS | {"alpha": 50, "delay": 0},
        phrase("Mild, a week late"): _THESIS | {"alpha": 20, "delay": 7},
        phrase("Strong, a week late: cycles"): _THESIS | {"alpha": 50, "delay": 7},
    },
    feedback=True,
)

SIRS = Model(
    "sirs",
    phrase("SIRS: immunity wanes"),
    ("S", "I", "R"),
    (_INFECTION, _RECOVERY, Flow("R", "S", "waning * R")),
    (GAMMA, _WANING),
)

SIR_VITAL = Model(
    "sir-vital",
    phrase("SIR with births and deaths"),
    ("S", "I", "R"),
    (Flow(None, "S", "births * N"), _INFECTION, _RECOVERY, *_deaths("SIR")),
    (
        GAMMA,
        rate("mu", _MU, 0.01, r"\mu", 0.2),
        rate("births", phrase("Birth rate (per day)"), "mu", "B", 0.2),
        CURRENT_N,
    ),
    presets=_valencia((0.8, 0.1), (0.5, 0.2), mu=0.06),
)

SIR_VACCINATION = Model(
    "sir-vaccination",
    phrase("SIR with births, deaths and vaccination"),
    ("S", "I", "R"),
    (
        Flow(None, "S", "mu * (1 - newborn_coverage) * N"),
        Flow(None, "R", "mu * newborn_coverage * N"),
        *(_INFECTION, _RECOVERY, Flow("S", "R", "vaccination_rate * S"), *_deaths("SIR")),
    ),
    (
        GAMMA,
        rate("mu", _MU, 0.01, r"\mu", 0.2),
        share("newborn_coverage", phrase("Share of newborns vaccinated"), 0.05, r"\gamma_1"),
        rate("vaccination_rate", phrase("Vaccination rate (per day)"), 0.002, r"\gamma_2", 0.2),
    ),
    presets=_valencia(
        (0.8, 0.1), (0.5, 0.2), mu=0.06, newborn_coverage=0.05, vaccination_rate=0.04
    ),
)

SEIR = Model(
    "seir",
    phrase("SEIR: a latent period"),
    ("S", "E", "I", "R"),
    (Flow(None, "S", "mu * N"), *_LATENCY, _RECOVERY, *_deaths("SEIR")),
    (GAMMA, _EPSILON, rate("mu", _MU, 0, r"\mu", 0.2)),
    carriers=("E", "I"),
)

SEIRS = Model(
    "seirs",
    phrase("SEIRS: a latent period, and immunity wanes"),
    SEIR.compartments,
    (*SEIR.flows, Flow("R", "S", "waning * R")),
    (*SEIR.own_parameters, _WANING),
    carriers=("E", "I"),
)

SIRD = Model(
    "sird",
    phrase("SIRD: deaths from the disease"),
    ("S", "I", "R", "D"),
    (_INFECTION, _RECOVERY, _DYING),
    (GAMMA, _DELTA, CURRENT_N),
    dead=("D",),
)

SEIRD = Model(
    "seird",
    phrase("SEIRD: a latent period, and deaths from the disease"),
    ("S", "E", "I", "R", "D"),
    (*_LATENCY, _RECOVERY, _DYING),
    (GAMMA, _EPSILON, _DELTA, CURRENT_N),
    carriers=("E", "I"),
    dead=("D",),
)

SEQIJR = Model(
    "seqijr",
    phrase("SEQIJR: quarantine and isolation"),
    ("S", "E", "Q", "I", "J", "R"),
    (
        Flow("S", "E", "beta * S * (kappa_e * E + kappa_e * kappa_q * Q + I + kappa_j * J) / N"),
        Flow("E", "I", "epsilon_e * E"),
        Flow("E", "Q", "beta_q * E"),
        Flow("Q", "J", "epsilon_q * Q"),
        Flow("I", "J", "beta_j * I"),
        Flow("I", "R", "gamma * I"),
        Flow("J", "R", "gamma_j * J"),
    ),
    (
        GAMMA,
        rate("gamma_j", phrase("Recovery in isolation (per day)"), "gamma", r"\gamma_J"),
        rate("epsilon_e", phrase("End of latency (per day)"), 0.2, r"\epsilon_E"),
        rate("epsilon_q", phrase("End of latency in quarantine (per day)"), 0.2, r"\epsilon_Q"),
        rate("beta_q", phrase("Quarantine of the exposed (per day)"), 0.02, r"\beta_Q"),
        rate("beta_j", phrase("Isolation of the infectious (per day)"), 0.03, r"\beta_J"),
        share("kappa_e", phrase("Relative infectiousness of the exposed"), 0.3, r"\kappa_E"),
        share("kappa_q", phrase("Contacts kept in quarantine"), 0.3, r"\kappa_Q"),
        share("kappa_j", phrase("Relative infectiousness in isolation"), 0.2, r"\kappa_J"),
    ),
    carriers=("E", "Q", "I", "J"),
)

MODELS = (
    *(SIR, SIR_FEEDBACK, SI, SIS, SIRS, SIR_VITAL, SIR_VACCINATION, SEIR, SEQIJR),
    *(SEIRS, SIRD, SEIRD),
)
