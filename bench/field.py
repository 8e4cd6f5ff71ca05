"""The questions of the literature, on one thread.

Usage: field.py exact [SEED [losses]] | cadical [SEED [SECONDS [losses]]] | slices | against PROGRAM [SEED].
The seed "reference" stands for the networks of ../shared, and "rings" for rings of other sizes.
"""

import statistics
import subprocess
import sys
from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from harness import IABC, SHARED, Run, generate, run, scratch, show, table_rows, timed
from solver_peers import external

RECIPES = [
    *(
        f"random -n {nodes} -p {density} --undirected"
        for nodes, density in [(50, 0.5), (50, 0.8), (70, 0.3), (100, 0.2), (100, 0.5)]
    ),
    *(f"random -n {nodes} -p 0.5" for nodes in (50, 70, 100)),
    *(f"ring -n {nodes} -k {reach}" for nodes, reach in [(30, 5), (50, 9), (100, 10), (100, 19)]),
    *(f"ring -n {nodes} -k {reach} --directed" for nodes, reach in [(30, 10), (60, 15)]),
    *(f"small-world -n {nodes} -k {reach} -p 0.2" for nodes, reach in [(50, 6), (100, 6), (200, 5)]),
    "nearest -n 100 -k 20",
    "nearest -n 300 -k 30",
    "geometric -n 100 --radius 0.44",
    "preferential -n 100 -k 7",
    "sparsest -n 45",
    "sparsest -n 99",
    "regular -n 60 -k 12",
]
OTHER_RINGS = [
    *(f"ring -n {nodes} -k {reach}" for nodes, reach in [(44, 8), (64, 14), (90, 16), (128, 22), (200, 17)]),
    *(f"ring -n {nodes} -k {reach} --directed" for nodes, reach in [(40, 12), (48, 17), (70, 11), (90, 14)]),
]
QUESTIONS = ["robustness", "link", "malicious", "node"]
LOSSES = ["link --lose 1", "link --lose 3", "node --lose 2"]
# Below this, noise outweighs the work, so both programs are timed several times.
NOISY_SECONDS = 0.05


def networks(seed: str) -> Iterator[tuple[str, Path]]:
    if seed == "reference":
        for name in dict.fromkeys(row["file"] for row in table_rows(SHARED / "bench" / "field.tsv")):
            yield Path(name).stem, SHARED / "bench" / name
        return
    with scratch() as folder:
        for recipe in OTHER_RINGS if seed == "rings" else RECIPES:
            seeded = [] if seed == "rings" else ["--seed", seed]
            yield recipe, generate(folder / "network.txt", *recipe.split(), *seeded)


def ask(network: Path, seconds: object, *words: object, program: object = IABC) -> Run:
    return run(program, *words, network, "--threads", 1, "--time-limit", seconds, "--json")


def command(question: str) -> list[object]:
    return ["robustness"] if question == "robustness" else ["check", "--model", *question.split()]


def bounds(result: Run) -> list[tuple[int, int]]:
    pairs = [("r", "r_at_most"), ("s", "s_at_most")] if "r" in result.answer else [("tolerates", "at_most")]
    level = {name: -1 if value is None else value for name, value in result.answer.items()}
    return [(level[low], level[high]) for low, high in pairs]


def is_exact(result: Run) -> bool:
    return all(low == high for low, high in bounds(result))


def against(program: str, seed: str = "reference") -> None:
    """Luck counts in finding a witness, so a question that seems slower is timed again with nine seeds."""
    ratios, settled = [], [0, 0]
    for name, network in networks(seed):
        for question in QUESTIONS + LOSSES:
            words, programs = command(question), (program, IABC)
            theirs, ours = (ask(network, 5, *words, program=each) for each in programs)
            settled = [settled[0] + is_exact(theirs), settled[1] + is_exact(ours)]
            if theirs.seconds < 0.1 or not is_exact(theirs):
                continue
            ratios.append(ours.seconds / theirs.seconds)
            if ratios[-1] > 1.2:
                times = [
                    [ask(network, 15, *words, "--seed", luck, program=each).seconds for each in programs]
                    for luck in range(1, 10)
                ]
                before, now = map(statistics.median, zip(*times, strict=True))
                show(name, question, ratios[-1], "with nine seeds", before, now, now / before)
    show(
        "exact, there and here", *settled, "compared", len(ratios), "median ratio", statistics.median(ratios)
    )


def exact(seed: str = "1", losses: str = "") -> None:
    questions = LOSSES if losses else QUESTIONS
    settled: Counter[str] = Counter()
    for name, network in networks(seed):
        for question in questions:
            result = ask(network, 5, *command(question))
            if is_exact(result):
                settled[question] += 1
            else:
                show(name, question, *(f"{low} to {high}" for low, high in bounds(result)))
    show(*(f"{question} {settled[question]}" for question in questions), f"{settled.total()} in all")


def deciding_levels(network: Path, question: str) -> list[list[object]]:
    """The single questions on each side of the bounds that one second gives."""
    known = bounds(ask(network, 1, *command(question)))
    levels = [sorted({low, low + 1, high, high + 1} - {-1}) for low, high in known]
    if question != "robustness":
        return [[*command(question), "-f", level] for level in levels[0]]
    return [["robustness", "-r", r] for r in levels[0]] + [
        ["robustness", "-r", known[0][0], "-s", s] for s in levels[1] if s > 1
    ]


def least_times(*commands: list[object]) -> list[float]:
    """Of each whole process, taking turns."""
    runs = [partial(subprocess.run, list(map(str, words)), capture_output=True) for words in commands]
    return [min(times) for times in zip(*([timed(each) for each in runs] for _ in range(15)), strict=True)]


def cadical(seed: str = "1", seconds: str = "20", losses: str = "") -> None:
    """CaDiCaL is stopped once it has taken longer than iabc, since it can then no longer win."""
    tally: Counter[str] = Counter()
    questions = LOSSES if losses else QUESTIONS
    for name, network in networks(seed):
        for words in (words for question in questions for words in deciding_levels(network, question)):
            ours = ask(network, seconds, *words)
            tally["questions"] += 1
            tally["undecided by iabc"] += ours.answer["verdict"] == "undecided"
            with scratch() as folder:
                (folder / "question.cnf").write_text(run(IABC, *words, network, "--emit-cnf", "-").output)
                peer: list[object] = ["cadical", "-q", "-n", folder / "question.cnf"]
                verdict, theirs = external(peer, max(ours.seconds, NOISY_SECONDS))
                if verdict == "undecided":
                    continue
                if ours.answer["verdict"] not in (verdict, "undecided"):
                    raise RuntimeError(f"the verdicts on {name} {words} differ")
                own = ours.seconds
                if own < NOISY_SECONDS:
                    own, theirs = least_times([IABC, *words, network, "--threads", 1, "--json"], peer)
            if theirs < own:
                tally["won by CaDiCaL"] += 1
                tally["won by over 1.5 times"] += own > 1.5 * theirs
                show(
                    name, " ".join(map(str, words)), verdict, ours.answer["method"], own, theirs, own / theirs
                )
    show(*(f"{count} {label}" for label, count in tally.items()))


def slices() -> None:
    """Questions of about a second or two, cut into slices of 0.04 s."""
    for name, network in networks("1"):
        for question in QUESTIONS:
            whole = ask(network, 3, *command(question))
            if not 0.7 < whole.seconds < 3:
                continue
            with scratch() as folder:
                words = [*command(question), "--checkpoint", folder / "saved.json"]
                count = next(
                    (count for count in range(1, 600) if bounds(ask(network, 0.04, *words)) == bounds(whole)),
                    "unfinished",
                )
            show(name, question, whole.answer.get("method", ""), whole.seconds, count)


if __name__ == "__main__":
    PARTS: dict[str, Callable[..., None]] = {
        "exact": exact,
        "cadical": cadical,
        "slices": slices,
        "against": against,
    }
    PARTS[sys.argv[1]](*sys.argv[2:])
