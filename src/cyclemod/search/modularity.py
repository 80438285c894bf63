"""The one formula of modularity. It is Q on the flow F, and Q̄ on the communication I."""

import numpy as np

from cyclemod._utils.arrays import Floats, Sparse


def modularity(inside: float | Floats, masses: Floats, resolution: float = 1.0) -> float:
    """Return the weight inside modules, less R times what the modules' masses give by chance."""
    return float(inside - resolution * np.square(masses).sum())


def modularity_on(matrix: Sparse, affiliations: Sparse) -> float:
    """Return Σ_m Σ_xy q_m(x) (M_xy − π_x π_y) q_m(y), where π holds the row sums of M."""
    inside = (matrix @ affiliations).multiply(affiliations).sum()
    return modularity(inside, matrix.sum(axis=1) @ affiliations)
