# Checked against workflow/schemas/config.schema.yaml. docs/workflow.md lists every key.

# Your own networks. Each gets a folder results/networks/<name>/.
networks:
  flights:
    path: resources/flights-airport.csv
    # read: {source: origin, target: destination, weight: count}
    # sampling: {steps: 10000000, seed: 1}
    # shards: 4
    # analysis: {method: qbar, scale: auto}
  # A worked example of a time series; see docs/time-series.md.
  lorenz:
    generate: {kind: lorenz, frames: 50000}
    read: {sequence: true, column: [x, y, z], states: 40, delay: 0}

# Your own sweeps over inputs, steps, seeds and methods. Each gets results/studies/<name>/.
# docs/studies.md explains them, and evidence/ has ours.
# studies:
#   first:
#     inputs:
#       flights: {path: resources/flights-airport.csv}
#       ring: {generate: {kind: barbell, n: 40, epsilon: 0.1}}
#     steps: [1000, 100000]
#     seeds: [0, 1, 2]
#     methods: [cmsm, qbar, q]

# The experiments of arXiv:1407.8039. `paper: null` skips them, as it does any section.
paper:
  seeds: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9]
  steps: [100, 1000, 10000, 100000, 1000000, 10000000]
  barbell:
    n: 40
    epsilon: 0.1
    # For the steps that one trajectory needs as the bridge weakens.
    epsilons: [1.0, 0.3, 0.1, 0.03, 0.01, 0.003]
  wheel:
    sizes: [10, 20, 40]
    # Trajectories are sampled at these p. Figure 7 shows the first and the last.
    p: [0.3, 0.45, 0.55, 0.7]
    curve_points: 37
    # For the p at which Q̄-max leaves the rings, as the wheel grows.
    limit_sizes: [10, 20, 40, 80, 160]
  false_module:
    size: 5
  table1_steps: 2000000
