"""How far diagonal shifts tighten the spectral bound on the open cases.

In a d-regular network, each member of an even split hears at least (d - eigenvalue) / 2 outsiders on average.
A proof for f faults needs that to exceed f.
"""

import numpy as np
from harness import SHARED, read_links, show

if __name__ == "__main__":
    if not (SHARED / "bench").exists():
        print(f"skipped: {SHARED / 'bench'} is missing")
    show("network", "plain", "shifted")
    for path in sorted((SHARED / "bench").glob("regular-*.txt")):
        links = np.array(read_links(path))
        size = links.max() + 1
        adjacency = np.zeros((size, size))
        adjacency[links[:, 0], links[:, 1]] = 1
        centring = np.eye(size) - 1 / size
        shift = np.zeros(size)
        largest = []
        for _ in range(150):
            values, vectors = np.linalg.eigh(centring @ (adjacency + np.diag(shift)) @ centring)
            largest.append(values[-1])
            # A gradient step on a smoothed maximum, keeping the shifts' sum at zero.
            weights = np.exp(30 * (values - values[-1]))
            shift -= 0.02 * (size * vectors**2 @ weights / weights.sum() - 1)
        show(path.stem, *((len(links) / size - value) / 2 for value in (largest[0], min(largest))))
