"""Whole deployments in simulated time.

Usage: deployments.py rows [PERIODS] | confirmed [PERIODS] | promises [SEED].
"""

import sys
from collections import Counter
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from harness import BUILD, IABC, ROOT, Run, run, scratch, sensors, show

ORCHARD: list[object] = [ROOT / "examples" / "orchard.csv", "--radius", 40]
QUESTION = ["-f", 1, "--model", "node", "--epsilon", 0.1, "--range", 15, 35]
# The options of deploy, and then the world's liars, dead nodes, loss, burst and delay.
ROWS = {
    "5% loss": ("--loss 0.05", (0, 0, 0.05, 0, 0)),
    "20% loss": ("--loss 0.2", (0, 0, 0.2, 0, 0)),
    "40% loss": ("--loss 0.4", (0, 0, 0.4, 0, 0)),
    "20% in bursts of 5": ("--loss 0.2 --burst 5", (0, 0, 0.2, 5, 0)),
    "20%, up to 3 slots late": ("--loss 0.2", (0, 0, 0.2, 0, 3)),
    "20%, a liar and a dead node": ("--loss 0.2 --lose 1", (1, 1, 0.2, 0, 0)),
    "All that was planned for": ("--loss 0.2 --burst 5 --lose 1", (1, 1, 0.2, 5, 3)),
}
PERIODS_OF_A_SEED = 20


@contextmanager
def deployed(network: list[object], options: str) -> Iterator[tuple[Path, Run]]:
    with scratch() as folder:
        yield (
            folder / "site",
            run(
                IABC,
                "deploy",
                *network,
                *QUESTION,
                *options.split(),
                "-o",
                folder / "site",
                "--json",
                expected=[0],
            ),
        )


def play(source: object, periods: int, *climate: object, first_seed: int = 1) -> Counter[str]:
    """Half of the seeds on each of two cores. A broken promise ends the benchmark, with its seed."""
    seeds = periods // PERIODS_OF_A_SEED // 2

    def half(start: int) -> Any:
        program = BUILD / "bench" / "deployments"
        return run(program, source, start, seeds, PERIODS_OF_A_SEED, *climate, expected=[0]).answer

    with ThreadPoolExecutor(2) as pool:
        return sum(map(Counter[str], pool.map(half, [first_seed, first_seed + seeds])), Counter())


def table(periods: str, option: str, predicted: str, counted: str, names: list[str]) -> None:
    show("network", "channel", "rounds", "check slots", "memory", "predicted", "outcome", "s to plan")
    with scratch() as folder:
        for title, network in [("orchard", ORCHARD), ("52 sensors", sensors(folder))]:
            for name in names:
                with deployed(network, f"{ROWS[name][0]} {option} --every 600") as (site, plan):
                    tally = play(site, int(periods), "node", *ROWS[name][1])
                slots = (plan.answer[field] for field in ("rounds", "check_slots", "memory"))
                outcome = f"{tally[counted]} of {tally['periods']}"
                show(title, name, *slots, f"{plan.answer[predicted]:.2%}", outcome, plan.seconds)


def rows(periods: str = "520") -> None:
    table(periods, "", "availability", "all_settled", list(ROWS))


def confirmed(periods: str = "120") -> None:
    table(periods, "--confirm", "confirmed_availability", "all_confirmed", ["40% loss", "20% in bursts of 5"])


def promises(seed: str = "1000") -> None:
    show("small random networks", dict(play("random", 100_000, first_seed=int(seed))))
    with deployed(ORCHARD, "--loss 0.2 --lose 1 --confirm --rounds 40 --check-slots 60 --every 10") as (
        site,
        _,
    ):
        show("orchard", dict(play(site, 10_000, "node", first_seed=int(seed))))


if __name__ == "__main__":
    PARTS: dict[str, Callable[..., None]] = {"rows": rows, "confirmed": confirmed, "promises": promises}
    PARTS[sys.argv[1]](*sys.argv[2:])
