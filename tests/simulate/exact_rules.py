"""The rules by their definitions, in fractions: of the own point, the received ones, f and the weights."""

from fractions import Fraction
from itertools import permutations
from math import isqrt


def less(one, other):
    return [a - b for a, b in zip(one, other, strict=True)]


def dot(one, other):
    return sum(a * b for a, b in zip(one, other, strict=True))


def square(one, other):
    return dot(less(one, other), less(one, other))


def mean(points, weights=None):
    weights = weights or [1] * len(points)
    return [dot(column, weights) / sum(weights) for column in zip(*points, strict=True)]


def root(number):
    """To 60 digits; only `clip` needs one."""
    return Fraction(isqrt(number.numerator * number.denominator * 10**120), number.denominator * 10**60)


def median(own, received, faults, weights):
    columns = map(sorted, zip(own, *received, strict=True))
    return [(column[len(received) // 2] + column[(len(received) + 1) // 2]) / 2 for column in columns]


def average(own, received, faults, weights):
    return mean([own, *received], [1 - sum(weights), *weights])


def trimmed(own, received, faults, weights):
    def coordinate(start, *values):
        kept = sorted(zip(values, weights, strict=True))[faults : max(len(values) - faults, 0)]
        return mean(
            [[start], *([value] for value, _ in kept)], [1 - sum(weights), *(weight for _, weight in kept)]
        )[0]

    return list(map(coordinate, own, *received))


def clip(own, received, faults, weights, radius=None):
    lengths = [root(square(point, own)) for point in received]
    if radius is None:
        radius = [*sorted(lengths, reverse=True), *[0] * (2 * faults + 1)][2 * faults]
    shares = [
        weight * (min(1, radius / length) if length else 1)
        for weight, length in zip(weights, lengths, strict=True)
    ]
    return average(own, received, faults, shares)


def nearest(own, received, faults, weights):
    return mean(
        [own, *sorted(received, key=lambda point: square(point, own))[: max(len(received) - faults, 0)]]
    )


def ios(own, received, faults, weights):
    points, shares = [own, *received], [1 - sum(weights), *weights]
    for _ in range(min(faults, len(received))):
        centre = mean(points, shares)
        distances = [square(point, centre) for point in points]
        farthest = distances.index(max(distances[1:]), 1)
        del points[farthest], shares[farthest]
    return mean(points, shares)


def cut(polygon, direction, limit):
    kept = []
    for one, other in zip(polygon, polygon[1:] + polygon[:1], strict=True):
        here, there = dot(direction, one) - limit, dot(direction, other) - limit
        if here <= 0:
            kept.append(one)
        if here * there < 0:
            kept.append(mean([one, other], [abs(there), abs(here)]))
    return kept


def hull(own, received, faults, weights):
    points = [own, *received]
    if len(points) < 3 * faults + 1:
        return own
    xs, ys = zip(*points, strict=True)
    region = [[min(xs), min(ys)], [max(xs), min(ys)], [max(xs), max(ys)], [min(xs), max(ys)]]
    for one, other in permutations(points, 2):
        along = less(one, other)
        for direction in along, [-along[1], along[0]]:
            region = cut(region, direction, sorted(dot(direction, point) for point in points)[-faults - 1])
    return mean(
        [own, *(end(region, key=key) for end in (min, max) for key in (list, lambda point: point[::-1]))]
    )
