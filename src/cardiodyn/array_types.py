"""Short names for the kinds of array that the package passes around."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Mask = NDArray[np.bool_]
# Arrays by name, as a stored .npz file holds them.
Arrays = dict[str, NDArray[Any]]
# The same, to be read only.
Columns = Mapping[str, NDArray[Any]]
