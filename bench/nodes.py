"""Real nodes on loopback: time and memory for the 52 sensors, and the shortest slot with no late packet."""

import json
import subprocess
import time
from pathlib import Path

from harness import IABC, SHARED, generate, resident_bytes, run, scratch, show


def sensors(positions: Path) -> None:
    command = [
        str(IABC),
        "cluster",
        str(positions),
        *["--radius", "20.2", "-f", "2", "--rounds", "100", "--json"],
    ]
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE) as cluster:
        time.sleep(8)
        nodes = Path(f"/proc/{cluster.pid}/task/{cluster.pid}/children").read_text().split()
        most = max(resident_bytes(int(node), "VmHWM") for node in nodes)
        answer = json.loads(cluster.communicate()[0])
    show(
        f"{len(nodes)} processes",
        f"{time.perf_counter() - start:.1f} s",
        f"{most / 2**20:.1f} MiB each at most",
        f"agreed: {answer['agreed']}",
    )


def shortest_slot(*network: object) -> float | None:
    """The slot is shortened until a packet of 100 rounds is late."""
    shortest = None
    for slot in (100, 70, 50, 35, 25, 15, 10, 5, 2, 1, 0.5):
        answer = run(
            IABC,
            "cluster",
            *network,
            "-f",
            1,
            "--adversary",
            "none",
            "--rounds",
            100,
            "--slot",
            slot,
            "--json",
        ).answer
        if answer["packets"]["accepted"] < 100 * answer["links"]:
            break
        shortest = slot
    return shortest


if __name__ == "__main__":
    with scratch() as folder:
        show("shortest slot, 4 nodes, ms", shortest_slot(generate(folder / "four.txt", "complete", "-n", 4)))
    lab = SHARED / "data" / "intel-lab" / "positions.csv"
    if lab.exists():
        sensors(lab)
        show("shortest slot, 52 sensors, ms", shortest_slot(lab, "--radius", 20.2))
    else:
        print(f"skipped: {lab} is missing")
