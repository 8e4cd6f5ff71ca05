"""Dead nodes and leaders, on one thread."""

import math

from harness import IABC, Run, fastest, generate, run, scratch, sensors, show


def report(name: str, result: Run) -> None:
    show(name, result.answer.get("verdict", f"r = {result.answer.get('r')}"), result.seconds)


if __name__ == "__main__":
    show("question", "answer", "s")
    alone = ["--threads", 1, "--json"]
    with scratch() as folder:
        lab = sensors(folder)
        for lose in (1, 2):
            report(
                f"52 sensors, f = 2, K = {lose}",
                fastest(IABC, "check", *lab, "-f", 2, "--lose", lose, *alone),
            )
        for seed in (1, 2, 3):
            radius = math.sqrt(40 / math.pi / 3000)
            radio = generate(
                folder / "radio.txt", "geometric", "-n", 3000, "--radius", radius, "--seed", seed
            )
            most = run(IABC, "check", radio, *alone).answer["tolerates"]
            for faults in (most - 1, most):
                name = f"3,000 radios, seed {seed}, f = {faults}, K = 1"
                report(name, run(IABC, "check", radio, "-f", faults, "--lose", 1, *alone))
        complete = generate(folder / "complete.txt", "complete", "-n", 300)
        for model in ("link", "link-local", "node", "malicious", "node-local"):
            for lose in (1, 100, 290):
                found = run(IABC, "check", complete, "--model", model, "--lose", lose, *alone)
                show(f"300 nodes, all linked, {model}, K = {lose}", found.answer["tolerates"], found.seconds)
        ring = generate(folder / "ring.txt", "ring", "-n", 1_000_000, "-k", 5)
        show("reading a ring of a million nodes", "", fastest(IABC, "info", ring).seconds)
        report("its five leaders", fastest(IABC, "robustness", ring, "--leaders", *range(5), *alone))
