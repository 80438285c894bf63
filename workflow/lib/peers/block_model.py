"""Fit graph-tool's nested block model: python block_model.py EDGES.npz LEVELS.npy SEED.

graph-tool comes from conda-forge only, so this file runs in another Python than the rest.
"""

import sys

import numpy as np

if __name__ == "__main__":
    import graph_tool.all as gt

    given, found, seed = sys.argv[1:]
    gt.openmp_set_num_threads(1)
    gt.seed_rng(int(seed) + 1)  # 0 would ask for a random one.
    np.random.seed(int(seed))  # noqa: NPY002  It draws from the global generator.
    with np.load(given) as arrays:
        graph = gt.Graph(int(arrays["nodes"]), directed=True)
        graph.add_edge_list(arrays["edges"])
    state = gt.minimize_nested_blockmodel_dl(graph)
    levels = [state.project_level(k).get_blocks().a.copy() for k in range(len(state.levels))]
    np.save(found, np.unique(levels, axis=0))
