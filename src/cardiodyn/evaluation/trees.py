"""Boosted trees as plain data, which predict without scikit-learn."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numba import njit
from numpy.typing import NDArray
from scipy.special import softmax

from cardiodyn.array_types import Floats, Integers

# A leaf is [value]. A split is [column, threshold, where NaN goes (1 for left), left, right], and
# sends a value up to its threshold left. A tree's first node is its root.
Node = list[float]
# Unsigned, which spares the kernel a check for negative indices.
_Links = NDArray[np.uint32]
# JSON has no infinity. This is above any value that ``rounded`` leaves.
_ABOVE_ALL = 1e39
_ROWS_AT_ONCE = 16


def rounded(features: Floats) -> Floats:
    """A copy at single precision, with NaN for what that cannot hold.

    Processors differ in a feature's last bits, and one changed split alters every later tree.
    """
    with np.errstate(over="ignore"):
        held = features.astype(np.float32)
    held[np.isinf(held)] = np.nan
    return held.astype(np.float64)


@dataclass(frozen=True)
class Trees:
    """A class's log odds are its ``baseline`` plus a leaf of each of its trees.

    The trees take the classes in turn. With two classes there is one baseline, and every tree
    speaks for the second class.
    """

    baseline: list[float]
    trees: list[list[Node]]

    @classmethod
    def from_estimator(cls, estimator: Any) -> "Trees":
        """Of a trained ``HistGradientBoostingClassifier``, whose trees have no public form."""
        trees = [
            [_node(node) for node in predictor.nodes]
            for predictors in estimator._predictors
            for predictor in predictors
        ]
        return cls(estimator._baseline_prediction.ravel().tolist(), trees)

    def probabilities(self, features: Floats) -> Floats:
        """(rows, classes) for (rows, columns), in which NaN is allowed."""
        table = rounded(features)
        if len(table) and table.shape[1] <= self._flat[2][:, 0].max():
            raise ValueError("the trees read more columns than the table has")
        odds = np.tile(self.baseline, (len(table), 1))
        _add_leaves(odds, np.ascontiguousarray(table), *self._flat)
        if len(self.baseline) == 1:
            odds = np.column_stack([np.zeros(len(odds)), odds])
        return softmax(odds, axis=1)

    def is_sound(self, n_columns: int, n_classes: int) -> bool:
        """Whether every path through the trees ends in a leaf, by columns that exist."""
        if len(self.baseline) != (1 if n_classes == 2 else n_classes):
            return False
        if not self.trees or len(self.trees) % len(self.baseline) or not all(self.trees):
            return False
        for tree in self.trees:
            for index, node in enumerate(tree):
                if len(node) == 1:
                    continue
                column, _, _, left, right = node
                leads_on = index < min(left, right) and max(left, right) < len(tree)
                if not (leads_on and 0 <= column < n_columns):
                    return False
        return bool(np.isfinite(self._flat[1]).all() and np.isfinite(self.baseline).all())

    @cached_property
    def _flat(self) -> tuple[Integers, Floats, _Links]:
        """Each root; each node's threshold or value; and its links, by which a leaf stays put."""
        roots: list[int] = []
        numbers: list[float] = []
        links: list[list[float]] = []
        for tree in self.trees:
            root = len(numbers)
            roots.append(root)
            for place, node in enumerate(tree, start=root):
                if len(node) == 1:
                    numbers.append(node[0])
                    links.append([0, 0, place, place])
                else:
                    column, threshold, missing_left, left, right = node
                    numbers.append(threshold)
                    links.append([column, bool(missing_left), root + left, root + right])
        return np.array(roots), np.array(numbers, dtype=float), np.array(links, dtype=np.uint32)


@njit(cache=True)
def _add_leaves(
    odds: Floats, table: Floats, roots: Integers, numbers: Floats, links: _Links
) -> None:
    """Walk each row down each tree, and add the leaf to the odds of the tree's class.

    Several rows go down together, so that the processor need not wait for each one's turns.
    """
    for start in range(0, len(table), _ROWS_AT_ONCE):
        rows = table[start : start + _ROWS_AT_ONCE]
        at = np.empty(len(rows), dtype=np.uint32)
        for tree, root in enumerate(roots):
            at[:] = root
            moved = True
            while moved:
                moved = False
                for row in range(len(rows)):
                    node = at[row]
                    value = rows[row, links[node, 0]]
                    goes_left = (value <= numbers[node]) | (np.isnan(value) & (links[node, 1] == 1))
                    left, right = links[node, 2], links[node, 3]
                    at[row] = left if goes_left else right
                    moved |= at[row] != node
            for row in range(len(rows)):
                odds[start + row, tree % odds.shape[1]] += numbers[at[row]]


def _node(node: Any) -> Node:
    if node["is_leaf"]:
        return [float(node["value"])]
    threshold = min(float(node["num_threshold"]), _ABOVE_ALL)
    links = [int(node[name]) for name in ("missing_go_to_left", "left", "right")]
    return [int(node["feature_idx"]), threshold, *links]
