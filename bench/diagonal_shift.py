"""How far diagonal shifts tighten the spectral bound on random regular networks.

In a d-regular network, each member of an even split hears at least (d - eigenvalue) / 2 outsiders on average.
A proof for f faults needs that to exceed f.
"""

import numpy as np
from harness import generate, read_links, scratch, show

if __name__ == "__main__":
    show("network", "plain", "shifted")
    for nodes, degree in [(150, 12), (200, 30), (400, 8)]:
        with scratch() as folder:
            links = np.array(
                read_links(generate(folder / "regular.txt", "regular", "-n", nodes, "-k", degree))
            )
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
        show(
            f"{nodes} nodes, degree {degree}",
            *((len(links) / size - value) / 2 for value in (largest[0], min(largest))),
        )
