"""Each point's nearest neighbour outside a window in time.

Library trees cannot skip the points of that window, so they must be asked for more neighbours than
it holds. This one skips them as it searches.
"""

import numpy as np
from numba import njit

from cardiodyn.array_types import Floats, Integers

_LEAF_POINTS = 32
# A node's columns: its slice of the points, and its first child. The second child is the next node.
_START, _STOP, _CHILD = 0, 1, 2
_NO_CHILD = 0


def nearest_neighbours(points: Floats, times: Integers, window: int) -> tuple[Integers, Floats]:
    """Each row's nearest row more than ``window`` away in ``times``, and its Euclidean distance.

    Where there is none they are -1 and infinity. The points must be finite.
    """
    n, dimension = points.shape
    arranged = np.array(points, dtype=np.float64, order="C")
    order = np.arange(n)
    nodes = np.empty((2 * n + 1, 3), dtype=np.int64)
    boxes = np.empty((2 * n + 1, 2, dimension))
    _build(arranged, order, nodes, boxes)
    found = np.full(n, -1)
    squared = np.full(n, np.inf)
    _search(arranged, times[order], window, nodes, boxes, found, squared)
    neighbours = np.empty_like(found)
    distances = np.empty_like(squared)
    neighbours[order] = np.where(found < 0, -1, order[found])
    distances[order] = np.sqrt(squared)
    return neighbours, distances


@njit(cache=True)
def _build(points: Floats, order: Integers, nodes: Integers, boxes: Floats) -> None:
    """Halve each box across its longest side, moving the points so that a node is one slice."""
    dimension = points.shape[1]
    nodes[0, _START], nodes[0, _STOP] = 0, len(points)
    node = 0
    n_nodes = 1
    while node < n_nodes:
        start, stop = nodes[node, _START], nodes[node, _STOP]
        axis = 0
        longest = 0.0
        for k in range(dimension):
            low, high = np.inf, -np.inf
            for i in range(start, stop):
                low, high = min(low, points[i, k]), max(high, points[i, k])
            boxes[node, 0, k], boxes[node, 1, k] = low, high
            if high - low > longest:
                axis = k
                longest = high - low
        middle = start
        if stop - start > _LEAF_POINTS:
            cut = boxes[node, 0, axis] + longest / 2
            for i in range(start, stop):
                if points[i, axis] <= cut:
                    order[i], order[middle] = order[middle], order[i]
                    for k in range(dimension):
                        points[i, k], points[middle, k] = points[middle, k], points[i, k]
                    middle += 1
        nodes[node, _CHILD] = _NO_CHILD
        # Equal points, which quantised data is full of, cannot be parted and stay in one leaf.
        if start < middle < stop:
            nodes[node, _CHILD] = n_nodes
            nodes[n_nodes, _START], nodes[n_nodes, _STOP] = start, middle
            nodes[n_nodes + 1, _START], nodes[n_nodes + 1, _STOP] = middle, stop
            n_nodes += 2
        node += 1


@njit(cache=True)
def _search(
    points: Floats,
    times: Integers,
    window: int,
    nodes: Integers,
    boxes: Floats,
    found: Integers,
    squared: Floats,
) -> None:
    dimension = points.shape[1]
    waiting = np.empty(len(nodes), dtype=np.int64)
    bounds = np.empty(len(nodes))
    for i in range(len(points)):
        best = np.inf
        waiting[0] = 0
        bounds[0] = 0.0
        depth = 1
        while depth > 0:
            depth -= 1
            node, bound = waiting[depth], bounds[depth]
            if bound >= best:
                continue
            child = nodes[node, _CHILD]
            if child != _NO_CHILD:
                left = right = 0.0
                for k in range(dimension):
                    at = points[i, k]
                    left += (at - min(max(at, boxes[child, 0, k]), boxes[child, 1, k])) ** 2
                    right += (
                        at - min(max(at, boxes[child + 1, 0, k]), boxes[child + 1, 1, k])
                    ) ** 2
                nearer, farther = (child + 1, child) if right < left else (child, child + 1)
                # The nearer child goes on top of the stack, and so is searched first.
                waiting[depth], bounds[depth] = farther, max(left, right)
                waiting[depth + 1], bounds[depth + 1] = nearer, min(left, right)
                depth += 2
                continue
            for j in range(nodes[node, _START], nodes[node, _STOP]):
                distance = 0.0
                for k in range(dimension):
                    distance += (points[i, k] - points[j, k]) ** 2
                if distance < best and abs(times[i] - times[j]) > window:
                    best = distance
                    found[i] = j
                    if best <= bound:
                        break
        squared[i] = best
