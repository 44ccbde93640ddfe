#!/usr/bin/env python3
"""Looks for harm that satsr does to a prover: runs many strategies in the modes off, on and shadow, and compares.

Each finding comes with the command that repeats it. The exit status is 1 if there is one."""

import argparse
import re
import shlex
import sys
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path

import sweep_cases
from problem_files import find_problems
from runs import ORDERLY_END, TOTAL, Command, Run, Work, require_adapter, run
from sweep_cases import Case, Setting, Suite

SUITES = [
    "vampire-schedules", "vampire-strategies", "vampire-samplers", "vampire-shapes",
    "e-schedules", "e-strategies", "e-options", "e-shapes",
]  # fmt: skip
DRAWN_SEEDS = range(200)
# One kind of work is slow if it takes this long, and this many times as long as in the prover's engine.
SLOW_SECONDS = 0.1
SLOW_FACTOR = 3
NOT_COMPARED = "not compared: refused, too slow or failing with the mode off"

GAVE_UP = re.compile(r"satsr: gave up on [1-9]\d* queries, and missed (\d+) of")
CRASH = re.compile(r"Aborted by signal|killed by signal|Assertion|Condition .* violated|panicked|Exception at")
MEMORY_DEATH = re.compile(r"Memory limit exceeded|Insufficient system memory|out of memory|bad_alloc", re.IGNORECASE)
VAMPIRE_COUNTER = re.compile(r"^% ([A-Z][^|\n]*?) *\|.* (\d+)$", re.MULTILINE)
# Only what describes the search. Counts of calls and of terms are free to differ.
E_COUNTER = re.compile(
    r"^[%#] +(Processed clauses|\.\.\.[^:\n]*?|Generated clauses|Backward-\w+|Contextual simplify-reflections"
    r"|Paramodulations|Factorizations|Equation resolutions|Current number of \w+ clauses) *: (\d+)$",
    re.MULTILINE,
)


@dataclass
class Result:
    """What one case showed. `notes` are counted, and are no fault of satsr's."""

    findings: list[tuple[str, str, Command]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    queries: int = 0


def counters(search: Run) -> dict[str, str]:
    return dict(VAMPIRE_COUNTER.findall(search.output) + E_COUNTER.findall(search.output))


def line_with(pattern: re.Pattern[str], search: Run) -> str:
    return next((line for line in search.output.splitlines() if pattern.search(line)), "")


def failures(search: Run, is_portfolio: bool) -> dict[str, str]:
    """The ways in which a run went wrong, each with a line of evidence."""
    found = {}
    if MEMORY_DEATH.search(search.output):
        found["memory death"] = line_with(MEMORY_DEATH, search)
    elif CRASH.search(search.output):
        found["crash"] = line_with(CRASH, search)
    elif not search.was_stopped and (search.exit_code < 0 or not ORDERLY_END.search(search.output)):
        found["crash"] = f"exit {search.exit_code}: {search.output.strip()[-200:]}"
    if search.was_stopped and not is_portfolio:
        found["hang"] = f"stopped after {search.cpu_seconds:.1f} s of CPU"
    return found


def changed_search(off: Run, shadow: Run, cpu_limit: float) -> str | None:
    """How shadow mode changed the search, if it does so every time and the search is otherwise repeatable."""
    expected, found = counters(off), counters(shadow)
    if expected == found:
        return None
    for _ in range(3):
        if counters(run(off.command, cpu_limit)) != expected or counters(run(shadow.command, cpu_limit)) == expected:
            return None
    names = [name for name in {**expected, **found} if expected.get(name) != found.get(name)]
    return "; ".join(f"{name}: {expected.get(name, 0)} off, {found.get(name, 0)} in shadow" for name in names[:3])


def timed_shadow(command: Command, cpu_limit: float) -> tuple[Run, dict[str, str]]:
    """A run in shadow mode, and evidence for each kind of work at which satsr was slow.

    The adapters read the wall clock, so their times are scaled by the share of a core that the run had."""
    start = time.monotonic()
    shadow = run(command.in_mode("shadow"), cpu_limit)
    share = min(1, shadow.cpu_seconds / (time.monotonic() - start))
    slow = {}
    for kind, work in shadow.work().items():
        ours, theirs = share * work.satsr_seconds, share * work.prover_seconds
        if kind != TOTAL and ours > max(SLOW_SECONDS, SLOW_FACTOR * theirs):
            slow[kind] = (
                f"{kind} takes {ours:.2f} s of the run's {shadow.cpu_seconds:.2f} s in {work.queries} queries,"
                f" and the prover's engine {theirs:.2f} s"
            )
    return shadow, slow


def baseline(case: Case, limit: int, cpu_limit: float) -> tuple[Command, Run]:
    """The case in the mode off, with its limit lowered until the prover ends by itself."""
    while True:
        command = case.command(limit)
        off = run(command.in_mode("off"), cpu_limit)
        builds_models = "Random strategy: fmb" in off.output
        if not off.was_stopped or case.is_portfolio or builds_models or limit < 16:
            return command, off
        limit //= 4


def examine(case: Case, limit: int, cpu_limit: float, is_timed: bool) -> Result:
    result = Result()
    command, off = baseline(case, limit, cpu_limit)
    own_failures = failures(off, case.is_portfolio)
    if own_failures and not (case.is_portfolio and ORDERLY_END.search(off.output)):
        result.notes.append(NOT_COMPARED)
        return result

    generous_limit = cpu_limit if case.is_portfolio else 10 * cpu_limit
    on, (shadow, slow) = run(command.in_mode("on"), generous_limit), timed_shadow(command, generous_limit)
    for search in (on, shadow):
        for kind, evidence in failures(search, case.is_portfolio).items():
            if kind not in own_failures:
                result.findings.append((kind, evidence, search.command))
        if search.verdict() and off.verdict() and search.verdict() != off.verdict():
            result.findings.append(("contradiction", f"{search.verdict()}, but {off.verdict()} off", search.command))
    if case.is_portfolio and on.was_stopped and not off.was_stopped:
        again = run(on.command, 10 * cpu_limit)
        if again.was_stopped:
            result.findings.append(("hang", f"stopped after {again.cpu_seconds:.1f} s of CPU", on.command))

    if is_timed and slow and not result.findings:
        _, again_slow = timed_shadow(command, generous_limit)
        result.findings += [("slow", slow[kind], shadow.command) for kind in slow if kind in again_slow]
    if gave_up := GAVE_UP.search(shadow.output):
        result.notes.append("satsr gave up on a query" + (", and missed a step" if int(gave_up[1]) else ""))

    total = shadow.work().get(TOTAL, Work())
    result.queries = total.queries
    if total.disagreements:
        result.findings.append(("disagreement", f"{total.disagreements} in {total.queries} queries", shadow.command))
    if not case.is_portfolio and not failures(shadow, is_portfolio=False):
        change = changed_search(off, shadow, generous_limit)
        if change:
            result.findings.append(("changed search", change, shadow.command))
        elif counters(off) != counters(shadow):
            result.notes.append("searches that vary by themselves")

    result.notes.append("compared" if total.queries else "compared, but satsr was asked nothing")
    if bool(on.verdict()) != bool(off.verdict()):
        result.notes.append(f"solved within the limit only with the mode {'on' if on.verdict() else 'off'}")
    return result


def examine_sizes(case: Case, limit: int, cpu_limit: float, is_timed: bool) -> Result:
    """Goes on to larger sizes until there is a finding, or the prover alone is too slow."""
    result = Result()
    for sized in [case, *case.larger]:
        latest = examine(sized, limit, cpu_limit, is_timed)
        result = Result(latest.findings, result.notes + latest.notes, result.queries + latest.queries)
        if latest.findings or NOT_COMPARED in latest.notes:
            break
    return result


def make_suite(name: str, arguments: argparse.Namespace) -> Suite | str:
    """The suite, or the option that it lacks."""
    is_vampire = name.startswith("vampire")
    prover = arguments.vampire if is_vampire else arguments.eprover
    if not prover:
        return "--vampire" if is_vampire else "--eprover"
    problems = [problem for problem in find_problems(arguments.problems) if is_vampire or problem.is_tptp]
    if not problems:
        return "a TPTP problem"
    only_parse = ["--mode", "profile"] if is_vampire else ["--syntax-only"]
    extra = shlex.split(arguments.extra)
    setting = Setting(prover, only_parse, problems, arguments.memory, arguments.portfolio_seconds, extra)
    require_adapter(prover)
    if name == "vampire-strategies":
        return sweep_cases.vampire_strategies(setting, arguments.schedules) if arguments.schedules else "--schedules"
    if name == "vampire-samplers":
        return sweep_cases.vampire_samplers(setting, arguments.samplers) if arguments.samplers else "--samplers"
    return {
        "vampire-schedules": sweep_cases.vampire_schedules,
        "vampire-shapes": sweep_cases.vampire_shapes,
        "e-shapes": sweep_cases.e_shapes,
        "e-schedules": sweep_cases.e_schedules,
        "e-strategies": sweep_cases.e_strategies,
        "e-options": sweep_cases.e_options,
    }[name](setting)


def sweep(name: str, suite: Suite, arguments: argparse.Namespace) -> int:
    """Prints each finding as it comes, then a summary. Returns the number of findings."""
    seeds = arguments.seeds or (range(suite.size) if suite.size else DRAWN_SEEDS)
    counts: Counter[str] = Counter()
    findings = queries = 0
    pool = ThreadPoolExecutor(arguments.jobs)
    try:
        limits = arguments.limit, arguments.cpu_limit
        results = pool.map(lambda seed: examine_sizes(suite.case(seed), *limits, suite.is_timed), seeds)
        for seed, result in zip(seeds, results, strict=True):
            for kind, evidence, command in result.findings:
                print(f"{kind.upper()} in {name}, seed {seed}: {evidence}\n    {command}", flush=True)
            if arguments.verbose:
                command = suite.case(seed).command(arguments.limit)
                print(f"seed {seed}: {'; '.join(result.notes)}\n    {command}", flush=True)
            counts.update(result.notes + [kind.upper() for kind, _, _ in result.findings])
            findings += len(result.findings)
            queries += result.queries
    finally:
        pool.shutdown(cancel_futures=True)
    whole = f" of {suite.size}" if suite.size else ""
    print(f"{name}, seeds {seeds.start}:{seeds.stop}{whole}: {findings} findings, {queries} queries shadowed")
    for note, count in sorted(counts.items()):
        print(f"{count:8} {note}", flush=True)
    return findings


def seed_range(text: str) -> range:
    match = re.fullmatch(r"(\d+):(\d+)", text)
    if not match or int(match[1]) >= int(match[2]):
        raise argparse.ArgumentTypeError(f"{text} is no range like 0:100")
    return range(int(match[1]), int(match[2]))


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--vampire", metavar="PROGRAM", help="Vampire, built with the adapter")
    add("--eprover", metavar="PROGRAM", help="E, built with the adapter")
    add("--samplers", nargs="+", type=Path, metavar="FILE", help="Vampire's samplers/*.smp")
    add("--schedules", type=Path, metavar="FILE", help="Vampire's CASC/Schedules.cpp, to run each strategy alone")
    add("--problems", nargs="+", type=Path, metavar="PATH", default=[Path(__file__).parent / "problems"],
        help="files and folders (default: the problems beside this script)")  # fmt: skip
    add("--suites", nargs="+", choices=SUITES, metavar="SUITE", help=f"of {', '.join(SUITES)} (default: all that can)")
    add("--seeds", type=seed_range, metavar="FROM:TO", help="TO is left out (default: a whole suite, or 200 draws)")
    add("--limit", type=int, default=150, help="activations or processed clauses (default: %(default)s)")
    add("--cpu-limit", type=float, default=1, metavar="SECONDS",
        help="for the mode off; ten times as much counts as a hang (default: %(default)s)")  # fmt: skip
    add("--portfolio-seconds", type=int, default=1, metavar="SECONDS", help="Vampire's -t (default: %(default)s)")
    add("--memory", type=int, default=400, metavar="MB", help="the prover's limit (default: %(default)s)")
    add("--extra", default="", metavar="OPTIONS", help="more options for the prover, as --extra='-fsd on'")
    add("--jobs", type=int, default=1, help="cases at a time (default: %(default)s)")
    add("--verbose", action="store_true", help="print every case")
    arguments = parser.parse_args()
    if not arguments.vampire and not arguments.eprover:
        parser.error("give --vampire, --eprover or both")
    for path in [*(arguments.samplers or []), arguments.schedules]:
        if path and not path.is_file():
            parser.error(f"{path}: no such file")
    if min(arguments.limit, arguments.cpu_limit, arguments.portfolio_seconds, arguments.jobs) <= 0:
        parser.error("limits and --jobs must be positive")
    return arguments


def main() -> int:
    arguments = parse_arguments()
    findings = 0
    for name in arguments.suites or SUITES:
        suite = make_suite(name, arguments)
        if isinstance(suite, Suite):
            findings += sweep(name, suite, arguments)
        elif arguments.suites:
            raise SystemExit(f"{name} needs {suite}")
        else:
            print(f"{name}: not run, needs {suite}")
    return 1 if findings else 0


if __name__ == "__main__":
    sys.exit(main())
