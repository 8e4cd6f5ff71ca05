"""iabc watch on a day of one-minute periods from 1,000 nodes. It writes about 3 GB to a temporary folder."""

import json
import os
import random
from pathlib import Path

from harness import IABC, generate, run, scratch, show

PERIODS = 1440


def write_results(configuration: Path, path: Path, dice: random.Random) -> None:
    """As the node would: it loses some packets and some lines, and is off for a hundredth of the day."""
    node = json.loads(configuration.read_text())
    variants = [
        json.dumps(
            {
                sender["name"]: {
                    "delivery": round(dice.uniform(0.6, 1), 4),
                    "late": dice.randrange(3),
                    "distance": dice.random() * 1e-4,
                    "out_of_range": False,
                }
                for sender in node["senders"]
            },
            separators=(",", ":"),
        )
        for _ in range(8)
    ]
    off_from = dice.randrange(PERIODS)
    with path.open("w") as file:
        for period in range(1, PERIODS + 1):
            if dice.random() < 0.01 or 0 <= period - off_from < PERIODS // 100:
                continue
            value = 0.5 + dice.random() * 1e-4
            file.write(
                f'{{"version":1,"event":"result","name":"{node["name"]}","round":200,"value":{value},'
                f'"period":{period},"settled":true,"local_spread":{dice.random() * 1e-4},"silent":[],'
                f'"reading":"fresh","input":{dice.random()},"input_age_s":1.5,"out_of_range":false,'
                f'"confirmed":null,"excused":[],"cause":null,"senders":{dice.choice(variants)}}}\n'
            )


if __name__ == "__main__":
    with scratch() as folder:
        network = generate(folder / "network.graphml", "nearest", "-n", 1000, "-k", 20)
        options = ["-f", 1, "--epsilon", 0.01, "--rounds", 200, "--every", 60, "--time-limit", 5]
        run(IABC, "deploy", network, *options, "-o", folder / "site", expected=[0])
        seeded = random.Random(1)
        files = []
        for each in sorted((folder / "site").glob("*.json")):
            files.append(folder / f"{each.stem}.jsonl")
            write_results(each, files[-1], seeded)
        os.sync()
        outputs = ["--page", folder / "fleet.html", "--metrics", folder / "fleet.prom", "--json"]
        done = run(IABC, "watch", folder / "site", *files, *outputs, expected=[0])
        periods = [json.loads(line) for line in done.output.splitlines()]
        show("periods", "agreed", "GB read", "s", "peak MB")
        size = sum(path.stat().st_size for path in files) / 1e9
        show(
            len(periods),
            sum(period["agreed"] for period in periods),
            size,
            done.seconds,
            done.peak_bytes / 1e6,
        )
