"""Seven robots start in a triangle, and are to meet inside it. Robot 0 lures them outwards.

With a file's name as its argument, it also draws both runs there.
"""

import sys
from typing import Any

import iabc
import numpy as np

CORNERS = np.array([(100, 0), (0, 100), (35, 35)])
starts = np.array([(45, 45), *CORNERS, (88, 10), (10, 88), (40, 42)])
team = iabc.generate("complete", 7)
print(iabc.check(team, 1, rule="hull").text.splitlines()[0])


def lure(view: iabc.RoundView) -> Any:
    return view.broadcast(0, (100, 100))


runs = {
    rule: iabc.simulate(team, 1, model="node", rule=rule, inputs=starts, adversary=lure, epsilon=0.01)
    for rule in ("hull", "trimmed")
}
for rule, run in runs.items():
    x, y = run.values[1]
    strays = f"stray up to {run.hull_distance:.1f} m from the triangle"
    print(f"{rule}: they meet at ({x:.0f}, {y:.0f}), and {strays}")

if len(sys.argv) > 1:
    from matplotlib import pyplot

    figure, both = pyplot.subplots(1, 2, figsize=(8, 4), layout="constrained")
    for ax, (rule, run) in zip(both, runs.items(), strict=True):
        ax.fill(*CORNERS.T, color="0.9")
        run.plot(ax).set(title=rule, xlabel="x", ylabel="y", aspect="equal")
    figure.savefig(sys.argv[1])
