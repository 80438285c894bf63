"""Mean first passage times."""

import numpy as np
from scipy.sparse import diags_array
from scipy.sparse.linalg import spsolve

from cyclemod._utils.arrays import Floats, Mask, Sparse


def passage_times(flow: Sparse, goal: Mask) -> Floats:
    """Return the mean number of steps from each node to the goal, on one strong component."""
    visits, times = flow.sum(axis=1), np.zeros(len(goal))
    times[~goal] = spsolve(Sparse(diags_array(visits) - flow)[~goal][:, ~goal], visits[~goal])
    return times
