"""Turns records into Markdown tables, and into the bars of the chart."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from statistics import geometric_mean, mean

from chart import Bar
from experiments import REPLAY, Experiment, Strategy
from records import Draw, Key, Record, Results
from runs import TOTAL, Work

# Below this, in both engines, a ratio is mostly the clock's.
LEAST_SECONDS = 0.005
# Work dominates a problem from this share of the prover's own run.
DOMINANT_SHARE = 0.3

ByProblem = dict[str, Record]


@dataclass
class Section:
    lines: list[str] = field(default_factory=list)
    bars: list[Bar] = field(default_factory=list)

    def add_table(self, heading: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
        cells = [heading, ["---"] * len(heading), *rows]
        self.lines += ["| " + " | ".join(map(str, row)) + " |" for row in cells] + [""]


def name_of(problem: str) -> str:
    return Path(problem).stem


def share(record: Record, kind: str) -> float:
    """What the prover's engine would take of the same search without satsr."""
    own_run = record.cpu_seconds - record.work[TOTAL].satsr_seconds
    return record.work[kind].prover_seconds / max(own_run, record.work[kind].prover_seconds, 1e-9)


def timed(work: dict[str, Work]) -> dict[str, float]:
    """satsr's time over the prover's, for each problem where that can be told."""
    return {
        problem: it.satsr_seconds / it.prover_seconds
        for problem, it in work.items()
        if max(it.prover_seconds, it.satsr_seconds) >= LEAST_SECONDS and min(it.prover_seconds, it.satsr_seconds) > 0
    }


def kinds_of_work(experiment: Experiment, records: ByProblem) -> Iterator[tuple[str, str, ByProblem]]:
    """Each row's label, its line of the report, and its problems."""
    kinds = experiment.kinds or sorted({kind for record in records.values() for kind in record.work} - {TOTAL})
    for kind in [*kinds, TOTAL] if len(kinds) != 1 else kinds:
        asked = {problem: it for problem, it in records.items() if it.work.get(kind, Work()).queries}
        yield kind, kind, asked
        if kind == "units":
            dominated = {problem: it for problem, it in asked.items() if share(it, kind) >= DOMINANT_SHARE}
            yield f"units, where {DOMINANT_SHARE:.0%} of the run or more", kind, dominated


def inside(experiment: Experiment, fetch: Callable[[Strategy, str], ByProblem]) -> Section:
    section, rows = Section(), []
    for strategy in experiment.strategies:
        for label, kind, records in kinds_of_work(experiment, fetch(strategy, "shadow")):
            work = {problem: record.work[kind] for problem, record in records.items()}
            ratios = timed(work)
            row = [strategy, label, f"{len(ratios)} of {len(work)}", f"{sum(it.queries for it in work.values()):,}"]
            row.append(str(sum(it.disagreements for it in work.values())))
            if not ratios:
                rows.append([*row, "", "", ""])
                continue
            ratio, worst = geometric_mean(ratios.values()), max(ratios, key=ratios.__getitem__)
            usual_share = mean(share(records[problem], kind) for problem in ratios)
            rows.append([*row, f"{usual_share:.0%}", f"{ratio:.3f}", f"{ratios[worst]:.2f} ({name_of(worst)})"])
            if label == kind != TOTAL:
                where = f"{strategy}{', higher-order' * experiment.is_higher_order}"
                section.bars.append(Bar("Inside the prover, conversion included", kind, where, 1 / ratio))
    heading = [
        "Prover",
        "Work",
        "Problems timed",
        "Queries",
        "Disagreements",
        "Share of its run",
        "satsr's time",
        "Worst",
    ]
    section.add_table(heading, rows)
    return section


def ratio_of(on: ByProblem, off: ByProblem, problems: Sequence[str], figure: Callable[[Record], float]) -> float | None:
    pairs = [(figure(on[problem]), figure(off[problem])) for problem in problems]
    ratios = [ours / theirs for ours, theirs in pairs if ours and theirs]
    return geometric_mean(ratios) if ratios else None


def solved_by(records: ByProblem) -> set[str]:
    return {problem for problem, record in records.items() if record.verdict}


def sign_test(gains: int, losses: int) -> float:
    """The chance of a split at least as uneven, if each were as likely as the other."""
    tosses = gains + losses
    return min(1, 2 * sum(math.comb(tosses, count) for count in range(min(gains, losses) + 1)) / (1 << tosses))


def solved(experiment: Experiment, fetch: Callable[[Strategy, str], ByProblem]) -> Section:
    section, counts, speeds = Section(), [], []
    for strategy in experiment.strategies:
        has_own_baseline = (strategy, "off") in experiment.runs
        baseline = (strategy, "off") if has_own_baseline else (experiment.strategies[0], "on")
        on, off = fetch(strategy, "on"), fetch(*baseline)
        gains, losses = solved_by(on) - solved_by(off), solved_by(off) - solved_by(on)
        both = sorted(solved_by(on) & solved_by(off))
        speedup = ratio_of(off, on, both, lambda it: it.cpu_seconds)
        counts.append(
            [
                strategy,
                "The mode `off`" if has_own_baseline else "The first row",
                f"{len(solved_by(on))} and {len(solved_by(off))}",
                len(gains),
                f"{len(losses)} {' '.join(sorted(map(name_of, losses)))}".strip(),
                f"{sign_test(len(gains), len(losses)):.2f}",
                f"{speedup:.2f} on {len(both)}" if speedup else "none",
            ]
        )
        if not has_own_baseline:
            continue
        full_length = [it for it in on if not on[it].verdict and not off[it].verdict and off[it].cpu_seconds >= 0.5]
        generated, activations, memory = (
            ratio_of(on, off, full_length, figure)
            for figure in (
                lambda it: it.generated / it.cpu_seconds,
                lambda it: it.activations / it.cpu_seconds,
                lambda it: it.peak_kilobytes,
            )
        )
        figures = [f"{ratio:.2f}" if ratio else "" for ratio in (generated, activations, memory)]
        speeds.append([strategy, len(full_length), *figures])
        if generated:
            where = f"{strategy}{', higher-order' * experiment.is_higher_order}"
            section.bars.append(Bar("The whole run", "clauses a second", where, generated))
    section.add_table(["With satsr", "Against", "Solved", "Gains", "Losses", "p", "Speed-up where both solve"], counts)
    heading = ["On over off", "Problems that neither solves", "Clauses a second", "Activations a second", "Peak memory"]
    section.add_table(heading, speeds)
    return section


def replayed(experiment: Experiment, fetch: Callable[[Strategy, str], ByProblem]) -> Section:
    section, rows = Section(), []
    for kind, peer in [("forward", "Vampire's code tree"), ("backward", "Vampire")]:
        all_leads: list[float] = []
        for strategy in experiment.strategies:
            work = {problem: it.work[kind] for problem, it in fetch(strategy, REPLAY).items() if it.searched}
            if not work:
                continue
            leads = {problem: it.prover_seconds / it.satsr_seconds for problem, it in work.items()}
            worst = min(leads, key=leads.__getitem__)
            ours = geometric_mean(it.satsr_seconds / it.queries * 1e6 for it in work.values())
            lead = geometric_mean(leads.values())
            times = [
                f"{ours:.2f} µs",
                f"{ours * lead:.1f} µs",
                f"{lead:.1f}×",
                f"{leads[worst]:.1f}× ({name_of(worst)})",
            ]
            rows.append([kind, strategy, len(work), sum(it.disagreements for it in work.values()), *times])
            all_leads += leads.values()
        if all_leads:
            section.bars.append(Bar("Replayed searches", f"{kind} query", peer, geometric_mean(all_leads)))
    section.add_table(["Work", "Recorded from", "Traces", "Counts differ", "satsr", "The peer", "Lead", "Worst"], rows)
    return section


def section_of(name: str, experiment: Experiment, draw: Draw, results: Results) -> Section:
    def key(strategy: Strategy, mode: str, problem: str) -> Key:
        return Key(str(strategy), problem, mode, draw.seconds)

    problems = [it for it in draw.problems if all(key(*run, it) in results.records for run in experiment.runs)]

    def fetch(strategy: Strategy, mode: str) -> ByProblem:
        return {problem: results.records[key(strategy, mode, problem)] for problem in problems}

    layout = replayed if REPLAY in experiment.modes else inside if "shadow" in experiment.modes else solved
    section = layout(experiment, fetch)
    section.lines[:0] = [f"### {name}: {experiment.summary}", "", f"{len(problems)} problems, {draw.seconds:g} s.", ""]
    return section


def faults(results: Results) -> Iterator[str]:
    """What no table may hide, over all runs."""
    first_verdict: dict[str, Record] = {}
    for key, record in results.records.items():
        if record.verdict and first_verdict.setdefault(key.problem, record).verdict != record.verdict:
            yield f"contradiction: {record.command}\n    against: {first_verdict[key.problem].command}"
        if any(work.disagreements for work in record.work.values()):
            yield f"disagreement: {record.command}"
        off = results.records.get(Key(key.strategy, key.problem, "off", key.seconds))
        if off and off.searched and not record.searched:
            yield f"ends in disorder, but not with the mode off: {record.command}"
