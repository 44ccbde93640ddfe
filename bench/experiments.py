"""What each table measures."""

from dataclasses import dataclass
from typing import Literal

REPLAY = "replay"


@dataclass(frozen=True)
class Strategy:
    prover: Literal["Vampire", "E"]
    options: str = ""
    has_watchlist: bool = False

    def __str__(self) -> str:
        return self.prover + (f" `{self.options}`" if self.options else "") + ", watchlist" * self.has_watchlist


@dataclass(frozen=True)
class Experiment:
    """Each problem gets all `runs`, as a strategy and a mode. Another is drawn if the first run does not search, or
    ends within `least_seconds`. `kinds` are the lines of the shadow report to show; none means all."""

    summary: str
    runs: list[tuple[Strategy, str]]
    count: int
    seconds: float
    kinds: tuple[str, ...] = ()
    least_seconds: float = 1
    is_higher_order: bool = False

    @property
    def strategies(self) -> list[Strategy]:
        return list(dict.fromkeys(strategy for strategy, _ in self.runs))

    @property
    def modes(self) -> set[str]:
        return {mode for _, mode in self.runs}


def vampire(options: str = "") -> Strategy:
    return Strategy("Vampire", options)


def shadowed(*strategies: Strategy) -> list[tuple[Strategy, str]]:
    return [(strategy, "shadow") for strategy in strategies]


def off_and_on(*strategies: Strategy) -> list[tuple[Strategy, str]]:
    return [(strategy, mode) for strategy in strategies for mode in ("off", "on")]


BACKWARD = "-bs on -bsr on"
E_AUTO = Strategy("E", "--auto")
CASC = vampire("--mode casc")
MIXES = [vampire("-bs unit_only -bsr unit_only"), vampire(BACKWARD), vampire(f"-fsd on -cond on {BACKWARD}")]
FORCED_MIX = vampire("--mode casc --forced_options fs=on:fsr=on:fsd=on:cond=on:bs=on:bsr=on")

EXPERIMENTS = {
    "inside-vampire": Experiment("time inside default Vampire", shadowed(vampire()), count=40, seconds=10),
    "inside-casc": Experiment("time inside Vampire's portfolio", shadowed(CASC), count=20, seconds=10),
    # The report has one line for both directions of subsumption demodulation, so each needs a run of its own.
    "inside-rules": Experiment(
        "time inside Vampire with the optional rules",
        shadowed(vampire("-fsd on -cond on"), vampire(f"-bsd on {BACKWARD}")),
        count=25,
        seconds=3,
    ),
    "inside-higher-order": Experiment(
        "time inside Vampire on higher-order problems",
        shadowed(vampire()),
        count=15,
        seconds=3,
        is_higher_order=True,
    ),
    "inside-e": Experiment("time inside E", shadowed(E_AUTO), count=40, seconds=5),
    "inside-e-condensation": Experiment(
        "time inside E with condensation",
        shadowed(Strategy("E", "--auto --condense-aggressive")),
        count=15,
        seconds=3,
        kinds=("condensation",),
    ),
    "inside-e-watchlist": Experiment(
        "time inside E, with the clauses of an earlier search as hints",
        shadowed(Strategy("E", "--auto", has_watchlist=True)),
        count=4,
        seconds=45,
        kinds=("watchlist",),
    ),
    "solved-vampire": Experiment("default Vampire, on against off", off_and_on(vampire()), count=200, seconds=3),
    "solved-casc": Experiment(
        "Vampire's portfolio, on against off, and with the optional rules forced on it",
        [*off_and_on(CASC), (FORCED_MIX, "on")],
        count=50,
        seconds=8,
    ),
    "solved-rules": Experiment(
        "Vampire with each optional rule, on against off",
        off_and_on(vampire(), vampire("-fsd on"), vampire("-bsd on"), vampire("-cond on")),
        count=100,
        seconds=5,
    ),
    "solved-mixes": Experiment(
        "Vampire with mixes of the optional rules, against its default",
        off_and_on(vampire()) + [(mix, "on") for mix in MIXES],
        count=200,
        seconds=3,
    ),
    "solved-higher-order": Experiment(
        "Vampire on higher-order problems, on against off",
        off_and_on(vampire()),
        count=100,
        seconds=2,
        is_higher_order=True,
    ),
    "solved-e": Experiment("E, on against off", off_and_on(E_AUTO), count=60, seconds=4),
    "memory-e": Experiment(
        "E at an equal number of processed clauses, on against off",
        off_and_on(Strategy("E", "--auto -C 10000")),
        count=20,
        seconds=20,
        least_seconds=0.5,
    ),
    "replay": Experiment(
        "Vampire's searches, recorded and replayed",
        [(vampire(BACKWARD), REPLAY), (vampire(f"-sa otter -av off {BACKWARD}"), REPLAY)],
        count=10,
        seconds=2,
        least_seconds=0,
    ),
}
