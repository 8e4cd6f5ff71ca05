"""Twelve robots gather while a link lies. Each hears those within 70 m, and drives up to 1 m a round."""

import iabc
import numpy as np
from numpy.typing import NDArray


def gather(rule: str) -> NDArray[np.float64]:
    places = np.random.default_rng(1).uniform(0, 80, (12, 2))
    for _ in range(600):
        hears = np.linalg.norm(places[:, None] - places, axis=2) < 70
        lies = [(np.flatnonzero(hears[1:, 0])[0] + 1, 0, [500, 500])] if hears[1:, 0].any() else []
        way = iabc.step(hears, places, 1, rule, lies=lies) - places
        places += way / np.maximum(np.linalg.norm(way, axis=1, keepdims=True), 1)
    return places


for rule in ("trimmed", "average"):
    places = gather(rule)
    x, y = places.mean(axis=0)
    print(f"{rule}: within {np.ptp(places, axis=0).max():.1f} m of each other, around ({x:.0f}, {y:.0f})")
