"""Ten nodes fit one linear model, each to samples of its own. Node 0 is Byzantine, and sends noise."""

import iabc
import numpy as np

random = np.random.default_rng(1)
truth = random.normal(size=5)
features = random.normal(size=(10, 40, 5))
targets = features @ truth + random.normal(scale=0.1, size=(10, 40))
network = iabc.read(random.random((10, 10)) < 0.8)
assert iabc.check(network, 1, model="node")

for rule in ("trimmed", "average"):
    weights = np.zeros((10, 5))
    for round in range(300):
        weights[0] = random.normal(loc=20, size=5)
        weights = iabc.step(network, weights, 1, rule)
        errors = np.einsum("nsk,nk->ns", features, weights) - targets
        weights -= np.einsum("nsk,ns->nk", features, errors) / 40 / (2 + round / 5)
    print(f"{rule}: the honest nodes are within {np.abs(weights[1:] - truth).max():.2f} of the true weights")
