"""Real nodes on loopback, with keys: the shortest slot and period for 52, and what a round costs."""

import json
import subprocess
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path

from harness import IABC, resident_bytes, run, scratch, sensors, show


@dataclass
class Measured:
    missed_packets: float
    settled: float
    round_us: float
    resident: int


def processor_seconds(process: subprocess.Popen[bytes]) -> float:
    tasks = Path(f"/proc/{process.pid}/task").iterdir()
    return sum(int((task / "schedstat").read_text().split()[0]) for task in tasks) / 1e9


@contextmanager
def running(files: list[str], log: bool) -> Iterator[list[subprocess.Popen[bytes]]]:
    with ExitStack() as stack:
        processes = []
        for index, file in enumerate(files):
            command = [
                str(IABC),
                "node",
                file,
                "--input",
                str(index % 7 / 6),
                "--json",
                "--quiet",
                *(["--log", f"{file}.log"] if log else []),
            ]
            processes.append(stack.enter_context(subprocess.Popen(command, stdout=subprocess.DEVNULL)))
            stack.callback(processes[-1].terminate)
        yield processes


def measure(network: list[object], rounds: int, slot_ms: float, periods: int, log: bool = True) -> Measured:
    """The periods follow each other with no gap. Only the logs show packets and results."""
    every = rounds * slot_ms / 1000
    with scratch() as folder:
        options = [
            "-f",
            2,
            "--epsilon",
            0.001,
            "--rounds",
            rounds,
            "--slot",
            slot_ms,
            "--every",
            every,
            "--start",
            "+2",
        ]
        deployment = run(
            IABC, "deploy", *network, *options, "-o", folder / "site", "--json", expected=[0]
        ).answer
        files = list(deployment["files"].values())
        with running(files, log) as processes:
            time.sleep(max(0, deployment["start_us"] / 1e6 - time.time()))
            before = list(map(processor_seconds, processes))
            time.sleep(periods * every + 0.05)
            busiest = max(
                processor_seconds(process) - start for process, start in zip(processes, before, strict=True)
            )
            resident = max(resident_bytes(process.pid, "VmHWM") for process in processes)
        lines = [
            json.loads(line) for file in files if log for line in Path(f"{file}.log").read_text().splitlines()
        ]
    lines = [line for line in lines if line["period"] <= periods]
    heard = sum(value is not None for line in lines for value in line.get("received", {}).values())
    settled = sum(line["settled"] for line in lines if line["event"] == "result")
    return Measured(
        1 - heard / (periods * rounds * deployment["links"]),
        settled / (periods * len(files)),
        1e6 * busiest / (periods * rounds),
        resident,
    )


if __name__ == "__main__":
    with scratch() as home:
        network = sensors(home)
        rounds = 40
        unlogged = measure(network, rounds, 100, 3, log=False).round_us
        print(
            f"With no log, a round takes the busiest node {unlogged:.0f} us: {unlogged / 1e5:.2%} of a core."
        )
        show(
            "slot ms",
            "period s",
            "packets late",
            "results settled",
            "busiest node, us a round",
            "of a core",
            "MiB",
        )
        for slot in (100, 50, 35, 25, 20, 15):
            found = measure(network, rounds, slot, max(3, round(250 / slot)))
            share = f"{found.round_us / slot / 1000:.2%}"
            show(
                slot,
                rounds * slot / 1000,
                f"{found.missed_packets:.3%}",
                f"{found.settled:.1%}",
                round(found.round_us),
                share,
                found.resident / 2**20,
            )
