# The studies behind every accuracy figure in the docs. `make evidence` runs them.
# Generated inputs take seeds from 1000 on, since our rules were designed on lower ones.
# `steps: [0]` samples no cycles, which the recommended method and the peers do not need.
studies:
  # docs/when-to-use.md
  networks:
    sheet: networks.csv
    steps: [0]
    seeds: [0, 1, 2]
    methods:
      auto: {method: auto}
      Leiden: {method: leiden}
      Leiden, tempered: {method: leiden, tempered: true}
      Infomap: {method: infomap}
      Infomap, tempered: {method: infomap, tempered: true}
  components:
    sheet: components.csv
    seeds: [0, 1, 2]
    methods:
      CMSM: {method: cmsm}
      Q̄-max: {method: qbar}
      Q̄-max, scale auto: {method: qbar, scale: auto}
  families:
    sheet: families.csv
    seeds: {first: 1000, count: 5}
    methods:
      auto: {method: auto}
      CMSM: {method: cmsm}
      Q̄-max: {method: qbar}
      Q-max: {method: q}
      Q̄-max, scale auto: {method: qbar, scale: auto}
      Infomap: {method: infomap}
      Leiden: {method: leiden}
      GPCCA: {method: gpcca}
      # Its own default is 100 tries, which takes minutes on each network.
      PyGenStability: {method: pygenstability, tries: 10}
      # micromamba create -p .graph-tool -c conda-forge graph-tool-base
      graph-tool: {method: graph_tool, python: ../.graph-tool/bin/python}
  large:
    sheet: large.csv
    seeds: [1000]
    methods:
      auto: {method: auto}
      CMSM: {method: cmsm}
      Q̄-max: {method: qbar}
      Q̄-max, R = 20: {method: qbar, resolution: 20}
      Infomap: {method: infomap}
  structureless:
    sheet: structureless.csv
    steps: [0]
    seeds: {first: 1000, count: 100}
    methods: [auto]

  # docs/verdict.md
  verdict:
    sheet: verdict.csv
    steps: [0]
    seeds: {first: 1000, count: 40}
    methods: [labels]
    measures: [verdict]

  # docs/uncertainty.md
  sampling:
    sheet: sampling.csv
    steps: [100000]
    seeds: {first: 1000, count: 200}
    methods: [qbar]
    measures: [exact]
  bootstrap:
    sheet: bootstrap.csv
    seeds: {first: 1000, count: 200}
    methods: [qbar]
    measures: [bootstrap]
  lags:
    sheet: lags.csv
    seeds: {first: 1000, count: 30}
    methods: [q]
    measures: [bootstrap]
  irreversibility:
    sheet: irreversibility.csv
    seeds: {first: 1000, count: 100}
    methods: [auto]
    measures: [irreversibility]
  significance:
    sheet: significance.csv
    steps: [50000]
    seeds: {first: 1000, count: 200}
    methods: [qbar, cmsm]
    analysis: {nulls: 19}
  decoys:
    sheet: decoys.csv
    steps: [200000]
    seeds: {first: 1000, count: 5}
    methods: [auto, cmsm, qbar, q]
    analysis: {nulls: 19}

  # docs/decompositions.md
  metastable:
    sheet: metastable.csv
    steps: [1000000]
    seeds: {first: 1000, count: 10}
    methods: [cmsm, qbar]
    measures: [exact]
  antiporter:
    sheet: antiporter.csv
    steps: [250000000]
    seeds: {count: 10}
    methods: [auto]
    measures: [flow]
  decompositions:
    sheet: decompositions.csv
    seeds: {count: 5}
    methods: [qbar]
    measures: [decomposition]

  # docs/kinetics.md
  series:
    sheet: series.csv
    seeds: [0, 1, 2]
    methods: [auto, hmmlearn, pcca]
  mocap:
    sheet: mocap.csv
    seeds: [0, 1, 2]
    methods: [auto, hmmlearn, pcca]
  hp35:
    sheet: hp35.csv
    methods:
      auto: {method: auto}
      PCCA+: {method: pcca}
      PCCA+, 7 sets: {method: pcca, modules: 7}
    measures: [timescale]
  levels:
    sheet: levels.csv
    seeds: {first: 1000, count: 33}
    methods: [auto, hmmlearn]
    measures: [hidden_chain]
  one-module:
    sheet: one-module.csv
    seeds: {first: 1000, count: 15}
    methods: [auto]
  two-centres:
    sheet: two-centres.csv
    seeds: {first: 1000, count: 10}
    methods: [auto, cmsm]
  turns:
    sheet: turns.csv
    seeds: [1000]
    methods: [auto]
    measures: [turns]
  reversible:
    sheet: reversible.csv
    seeds: {first: 1000, count: 30}
    methods: [auto]
    measures: [irreversibility]
  changed-rate:
    sheet: changed-rate.csv
    seeds: {first: 1000, count: 50}
    methods: [auto]
    measures: [changed_rate]

  # docs/events-and-paths.md
  payments:
    sheet: payments.csv
    seeds: {first: 1000, count: 5}
    methods: [auto]
    measures: [rings]
  circulation:
    sheet: circulation.csv
    steps: [0]
    methods: [auto]
    measures: [circulation]

  # docs/change.md
  periods:
    sheet: periods.csv
    steps: [0]
    seeds: {first: 1000, count: 20}
    methods: [auto]
    measures: [moves]
  redraws:
    sheet: redraws.csv
    steps: [0]
    methods: [auto]
    measures: [redraw]
