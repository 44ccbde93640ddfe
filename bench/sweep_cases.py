"""The suites of the sweep. Each turns a seed into a prover's command line for one problem."""

import functools
import os
import random
import re
import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from problem_files import Problem
from runs import Command, run
from sweep_shapes import SHAPES, Shape

VAMPIRE_SCHEDULES = [
    "casc", "casc_2024", "casc_sat", "casc_sat_2024", "induction", "integer_induction", "intind_oeis",
    "ltb_default_2017", "ltb_hh4_2017", "ltb_hll_2017", "ltb_isa_2017", "ltb_mzr_2017", "smtcomp", "smtcomp_2018",
    "snake_tptp_uns", "snake_tptp_sat", "struct_induction", "struct_induction_tip",
]  # fmt: skip
E_SCHEDULES = ["--auto-schedule", "--satauto-schedule"]

# Each entry is drawn with its probability, and then one of its alternatives.
E_OPTIONS: list[tuple[float, list[str]]] = [
    (0.4, ["--auto"]),
    (0.5, ["--forward-context-sr", "--forward-context-sr-aggressive"]),
    (0.5, ["--backward-context-sr"]),
    (0.4, ["--condense", "--condense-aggressive"]),
    (0.3, ["--presat-simplify"]),
    (0.3, ["--fw-subsumption-aggressive"]),
    (0.3, ["--strong-forward-subsumption"]),
    (0.3, [f"--subsumption-indexing={kind}" for kind in ("None", "Direct", "Perm", "PermOpt")]),
    (0.1, ["--conventional-subsumption"]),
    (0.2, [f"--fvindex-featuretypes={kind}" for kind in ("None", "AC", "SS", "All")]),
    (0.3, [f"--split-clauses={classes}" for classes in (1, 4, 7, 15)]),
    (0.2, ["--split-aggressive", "--split-reuse-defs", "--split-method=1", "--split-method=2"]),
    (0.3, ["--destructive-er", "--strong-destructive-er", "--destructive-er-aggressive"]),
    (0.3, ["--simul-paramod", "--oriented-simul-paramod", "--supersimul-paramod"]),
    (0.3, ["--term-ordering=LPO4", "--term-ordering=KBO6"]),
    (0.2, ["--forward-demod-level=0", "--forward-demod-level=1", "--prefer-general-demodulators"]),
    (0.5, [f"-W{name}" for name in ("NoSelection", "SelectComplex", "SelectMaxLComplexAvoidPosPred")]),
    (0.2, ["--ac-handling=None", "--ac-handling=DiscardAll", "--ac-non-aggressive"]),
    (0.2, ["--forward-contract-limit=100", "--filter-orphans-limit=2", "--delete-bad-limit=30000"]),
    (0.1, ["--satcheck-proc-interval=50"]),
    (0.1, ["--goal-defs", "--no-eq-unfolding", "--no-preprocessing"]),
    (0.1, ["--disequality-decomposition"]),
    (0.1, ["--disable-given-clause-fw-contraction"]),
    (0.2, ["--bce=true", "--pred-elim=true"]),
    (0.2, ["--fool-unroll=false", "--definitional-cnf=2"]),
    (0.3, ["--watchlist", "--static-watchlist"]),
    (0.1, ["--no-watchlist-simplification"]),
    (0.2, ["--proof-object"]),
]

# Between them, these ask for every rule. Splitting and preprocessing would take the shapes apart.
VAMPIRE_ON_SHAPES = "-sa otter -av off -updr off"
VAMPIRE_RULES = ["-bs on -bsr on", "-fsd on -bsd on", "-fsd on -fsdmm 1 -bsd on -bsdmm 1", "-cond on", "-cond fast"]
E_RULES = [
    "--auto",
    "--forward-context-sr --backward-context-sr --fw-subsumption-aggressive -WSelectLargestNegLit",
    "--condense -WSelectLargestNegLit",
    "--condense-aggressive --forward-context-sr-aggressive --strong-forward-subsumption",
]

# Vampire's limited resource strategy and its AVATAR timer read the clock only if one of these limits is set.
WITHOUT_CLOCK = "t=0:stl=0:i=0:sil=0"
ENCODED_STRATEGY = re.compile(r'^\s*\w+\.push\("((?:lrs|dis|ott)[+-][^"]*)_\d+"\)')
SCHEDULE_OR_BRANCH = re.compile(r"^void Schedules::(\w+)|^  (?:if|} else)(.*)")


@dataclass(frozen=True)
class Case:
    """`command` takes the limit on activations or processed clauses. A portfolio reads the clock, so its search
    cannot be repeated. A generated problem has the sizes in `larger` still to come."""

    command: Callable[[int], Command]
    is_portfolio: bool = False
    larger: Sequence["Case"] = ()


@dataclass(frozen=True)
class Suite:
    """`size` seeds in a row cover all of the suite's schedules or strategies; it is None if they are drawn. In a
    suite that `is_timed`, it is a finding if satsr is much slower than the prover's own engine."""

    case: Callable[[int], Case]
    size: int | None = None
    is_timed: bool = False


@dataclass(frozen=True, eq=False)
class Setting:
    """`only_parse` are the options with which the prover reads a problem and stops."""

    prover: str
    only_parse: Sequence[str]
    problems: Sequence[Problem]
    megabytes: int
    portfolio_seconds: int
    extra: Sequence[str]

    def command(self, problem: Problem, *options: str) -> Command:
        arguments = [self.prover, "-m", str(self.megabytes), *options, *self.extra, str(problem.path)]
        return Command(arguments, problem.environment())

    def problem(self, seed: int, made_for: str = "") -> Problem:
        """A problem drawn by the seed: mostly one of the kind that the name `made_for` hints at."""
        draw = random.Random(f"problem {seed}")
        fitting = list(self.problems)
        if re.search("hol|higher", made_for, re.IGNORECASE):
            fitting = [problem for problem in fitting if problem.is_higher_order]
        elif re.search("ind|smt|ari|numerals", made_for, re.IGNORECASE) and draw.random() < 0.75:
            fitting = [problem for problem in fitting if problem.has_theories]
        elif made_for:
            fitting = [problem for problem in fitting if not problem.is_higher_order]
        draw.shuffle(fitting)
        return self.first_readable([*fitting, *self.problems])

    def first_readable(self, problems: Sequence[Problem]) -> Problem:
        for problem in problems:
            if is_readable(self, problem):
                return problem
        raise SystemExit(f"{self.prover} reads none of the problems")


@functools.cache
def is_readable(setting: Setting, problem: Problem) -> bool:
    command = Command([setting.prover, *setting.only_parse, str(problem.path)], problem.environment())
    return run(command.in_mode("off"), cpu_limit=10).exit_code == 0


def vampire_search(setting: Setting, problem: Problem, seed: int, *options: str) -> Case:
    # A seed of 0 asks Vampire for a random one.
    common = ["--random_seed", str(seed + 1), "--ignore_missing", "on", "-stat", "full", "-p", "off", "-t", "0"]
    return Case(
        lambda limit: setting.command(problem, *options, *common, "--forced_options", f"{WITHOUT_CLOCK}:al={limit}")
    )


def kept_file(name: Path, text: str) -> Path:
    """Writes a file that stays, so that the commands that name it can be repeated."""
    path = Path(__file__).parent / "results" / name
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_suffix(f".{os.getpid()}-{threading.get_ident()}")
    draft.write_text(text, encoding="utf-8")
    return draft.replace(path)


def without_z3(sampler: Path, known_options: set[str]) -> Path:
    """A copy of the sampler for a Vampire that lacks Z3."""
    rules = []
    for line in sampler.read_text(encoding="utf-8").splitlines():
        conditions, _, action = line.partition(">")
        names = [re.split("!?=", condition)[0] for condition in conditions.split()] + action.split()[:1]
        if not line.startswith("#") and all(name in known_options or name[0] in "$@" for name in names):
            rules.append(re.sub(r",(z3|smt):\d+", "", line) + "\n")
    return kept_file(Path("without-z3", sampler.name), "".join(rules))


def vampire_samplers(setting: Setting, samplers: Sequence[Path]) -> Suite:
    listing = Command([setting.prover, "--show_options", "on", "--show_experimental_options", "on"])
    headings = re.findall(r"^--(\w+)(?: \(-(\w+)\))?", run(listing.in_mode("off"), cpu_limit=10).output, re.MULTILINE)
    known_options = {name for names in headings for name in names}
    if known_options and "theory_instantiation" not in known_options:
        samplers = [without_z3(sampler, known_options) for sampler in samplers]

    def case(seed: int) -> Case:
        sampler = samplers[seed % len(samplers)]
        options = ["--sample_strategy", str(sampler), "--random_strategy_seed", str(seed + 1)]
        if "FNT" in sampler.name:
            options += ["--intent", "sat"]
        return vampire_search(setting, setting.problem(seed, sampler.stem), seed, *options)

    return Suite(case)


def vampire_strategies(setting: Setting, source: Path) -> Suite:
    """Every saturating strategy of every schedule, each on its own. They are shuffled, so any range is a sample."""
    made_for: dict[str, str] = {}
    schedule = branch = ""
    for line in source.read_text(encoding="utf-8").splitlines():
        if encoded := ENCODED_STRATEGY.match(line):
            made_for.setdefault(encoded[1], f"{schedule} {branch}")
        elif heading := SCHEDULE_OR_BRANCH.match(line):
            schedule, branch = heading[1] or schedule, heading[2] or ""
    if not made_for:
        raise SystemExit(f"{source}: holds no strategy; it should be Vampire's CASC/Schedules.cpp")
    strategies = sorted(made_for)
    random.Random(0).shuffle(strategies)

    def case(seed: int) -> Case:
        strategy = strategies[seed % len(strategies)]
        problem = setting.problem(seed, made_for[strategy])
        return vampire_search(setting, problem, seed, "--ignore_missing", "on", "--decode", f"{strategy}_0")

    return Suite(case, len(strategies))


def portfolios(setting: Setting, schedules: Sequence[str], options: Callable[[str, int], list[str]]) -> Suite:
    """Every schedule on every problem."""

    def case(seed: int) -> Case:
        lap, position = divmod(seed, len(schedules))
        first = (lap + position) % len(setting.problems)
        problem = setting.first_readable([*setting.problems[first:], *setting.problems[:first]])
        return Case(lambda limit: setting.command(problem, *options(schedules[position], limit)), is_portfolio=True)

    return Suite(case, len(schedules) * len(setting.problems))


def vampire_schedules(setting: Setting) -> Suite:
    common = ["--mode", "portfolio", "--ignore_missing", "on", "-p", "off", "-t", str(setting.portfolio_seconds)]
    return portfolios(
        setting, VAMPIRE_SCHEDULES, lambda name, limit: [*common, "-sched", name, "--forced_options", f"al={limit}"]
    )


def e_schedules(setting: Setting) -> Suite:
    # E shares its time out in whole seconds, and gives a strategy none if there are too few.
    return portfolios(setting, E_SCHEDULES, lambda name, limit: [name, "-s", "--cpu-limit=60", f"-C{limit}"])


def e_search(setting: Setting, problem: Problem, *options: str) -> Case:
    return Case(lambda limit: setting.command(problem, *options, "-s", "--print-statistics", f"-C{limit}"))


def e_strategies(setting: Setting) -> Suite:
    """Every strategy that E's schedules are made of, each on its own."""
    listing = run(setting.command(setting.problem(0), "--print-strategy=>all-names<").in_mode("off"), cpu_limit=30)
    names = [line for line in listing.output.splitlines() if re.fullmatch(r"[^%#\s]\S*", line)]
    if listing.exit_code or not names:
        raise SystemExit(f"E does not list its strategies: {listing.command}\n{listing.output}")
    random.Random(0).shuffle(names)
    return Suite(
        lambda seed: e_search(setting, setting.problem(seed), f"--select-strategy={names[seed % len(names)]}"),
        len(names),
    )


def e_options(setting: Setting) -> Suite:
    def case(seed: int) -> Case:
        draw = random.Random(f"options {seed}")
        options = [draw.choice(choices) for probability, choices in E_OPTIONS if draw.random() < probability]
        problem = setting.problem(seed)
        if "watchlist," not in problem.text:
            # E stops at once when its watchlist is empty.
            options = [option for option in options if "watchlist" not in option]
        return e_search(setting, problem, *options)

    return Suite(case)


@functools.cache
def generated(shape: Shape, size: int) -> Problem:
    return Problem(kept_file(Path("shapes", f"{shape.name}-{size}.p"), shape.text(size)))


def shapes(rules: Sequence[str], search: Callable[[Problem, list[str]], Case]) -> Suite:
    """Every shape under every rule, from its smallest size up."""

    def case(seed: int) -> Case:
        shape, options = SHAPES[seed // len(rules) % len(SHAPES)], rules[seed % len(rules)].split()
        first, *larger = (search(generated(shape, size), options) for size in shape.sizes)
        return Case(first.command, larger=larger)

    return Suite(case, len(SHAPES) * len(rules), is_timed=True)


def vampire_shapes(setting: Setting) -> Suite:
    common = VAMPIRE_ON_SHAPES.split()
    return shapes(VAMPIRE_RULES, lambda problem, options: vampire_search(setting, problem, 0, *common, *options))


def e_shapes(setting: Setting) -> Suite:
    return shapes(E_RULES, lambda problem, options: e_search(setting, problem, *options))
