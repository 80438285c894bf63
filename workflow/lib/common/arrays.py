"""Short names for the types of arrays."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

Floats = NDArray[Any]
Ints = NDArray[Any]
Mask = NDArray[np.bool_]
Sparse: TypeAlias = sparse.csr_array
