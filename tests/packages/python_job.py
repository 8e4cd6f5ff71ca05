"""The main job and the report, for an installed package."""

import json
import math
import sys

import iabc
import numpy as np

orchard = iabc.read("orchard.csv", radius=40)
assert iabc.check(orchard).tolerates == 2
assert iabc.simulate(orchard, 2, inputs="orchard-temperatures.csv").agreed
assert iabc.read("dense.mat").links and iabc.read("links.xz", directed=False).links
np.savez_compressed("ring.npz", np.roll(np.eye(5), 1, axis=1))
assert len(iabc.read("ring.npz", format="npz").links) == 5
assert iabc.cluster(iabc.generate("complete", 4), 1, epsilon=0.01).agreed

# With no layout plug-in the nodes would stand on a circle, whose ends meet.
report = iabc.report([(node, node + 1) for node in range(11)], 1, time_limit=2)
points = json.loads(report.json)["drawing"]["map"]["points"]
assert math.dist(points[0], points[-1]) > 5 * math.dist(points[0], points[1])
report.save("path.html")
print(f"Python {sys.version.split()[0]}: {report}")
