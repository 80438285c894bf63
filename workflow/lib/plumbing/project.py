"""The networks and studies of a config, with the files and the settings of each of their jobs.

A job is given only the settings that it uses, so that a change redoes no other job.
"""

import math
from pathlib import Path

from cyclemod.io.writing.files import planned_files
from cyclemod.options import AnalysisOptions, OutputOptions
from plumbing import own_studies
from plumbing.config import Settings, checked, network_settings, study_settings, table_file

MANIFEST, INDEX = "results/manifest.json", "results/index.html"
LORENZ_SERIES = "results/work/lorenz.csv"
#: Outputs are declared before the edges are counted. A file this small has few enough for GraphML.
_GRAPHML_BYTES = 5 * 10**6


class Project:
    def __init__(self, config: Settings, prefix: str = "") -> None:
        self.config = config = checked(config)
        networks, studies = dict(config.get("networks", {})), dict(config.get("studies", {}))
        if lorenz := config.get("lorenz"):
            read = {
                "sequence": True,
                "column": ["x", "y", "z"],
                "states": lorenz["states"],
                "delay": 0,
            }
            networks["_lorenz"] = {"path": prefix + LORENZ_SERIES, "read": read}
        if paper := config.get("paper"):
            studies["_paper"] = own_studies.paper_study(paper)
            studies["_bridges"] = own_studies.bridge_study(paper)
        if comparison := config.get("comparison"):
            studies["_comparison"] = own_studies.comparison_study(comparison)
        self.networks = {name: network_settings(name, entry) for name, entry in networks.items()}
        self.studies = {name: study_settings(name, study) for name, study in studies.items()}
        for network in self.networks.values():
            files = [Path(path) for path in network["source"]["paths"]]
            size = sum(path.stat().st_size for path in files if path.exists())
            if size <= _GRAPHML_BYTES:
                network["output"].setdefault("graphml", True)

    def all_files(self) -> list[str]:
        """Return every file of the user's that the config names."""
        files = [path for name in self.networks for path in self.analysis_files(name)]
        files += [path for name in self.networks for path in self.network_files(name)]
        for study, settings in self.studies.items():
            files += self.label_files(study)
            files += [path for name in settings["inputs"] for path in self.input_files(study, name)]
        return sorted(set(files))

    def network_files(self, name: str, _shard: str = "") -> list[str]:
        return list(self.networks[name]["source"]["paths"])

    def sampling(self, name: str, _shard: str = "") -> Settings:
        return {key: self.networks[name][key] for key in ("source", "sampling", "shards")}

    def shard_files(self, name: str) -> list[str]:
        shards = range(self.networks[name]["shards"] or 0)
        return [f"results/work/shards/{name}/{shard}.npz" for shard in shards]

    def analysis(self, name: str) -> Settings:
        return {
            key: self.networks[name][key] for key in ("source", "sampling", "analysis", "output")
        }

    def replicating(self, name: str, _shard: str = "") -> Settings:
        return {key: self.networks[name][key] for key in ("source", "analysis", "replicate_shards")}

    def replicate_files(self, name: str) -> list[str]:
        shards = range(self.networks[name]["replicate_shards"])
        return [f"results/work/shards/{name}/{shard}.pickle" for shard in shards]

    def analysis_files(self, name: str, _shard: str = "") -> list[str]:
        """Return the tables of what the user knows, and a series, whose frames are written."""
        source, options = self.networks[name]["source"], self.networks[name]["analysis"]
        tables = [options[key] for key in ("nodes", "partition", "cores") if key in options]
        return [
            *map(table_file, tables),
            *(source["paths"] if source["kind"] == "sequence" else []),
        ]

    def result_files(self, name: str) -> list[str]:
        network = self.networks[name]
        options = AnalysisOptions.of(**network["analysis"]), OutputOptions.of(**network["output"])
        kind, has_periods = network["source"]["kind"], "period" in network["source"]["read"]
        names = planned_files(*options, kind=kind, edges=math.inf, has_periods=has_periods)
        return [f"results/{self.result_folders()[name]}/{file}" for file in sorted(names)]

    def result_folders(self) -> dict[str, str]:
        """Return the folder of each network, under results/."""
        return {
            name: "lorenz" if name == "_lorenz" else f"networks/{name}" for name in self.networks
        }

    def study_files(self, *studies: str) -> list[str]:
        names = ("scores.csv", "summary.csv", "agreement.png", "agreement.pdf", "report.html")
        return [f"results/studies/{study}/{name}" for study in studies for name in names]

    def input_files(self, study: str, name: str) -> list[str]:
        return list(self.case(study, name).get("paths", []))

    def case(self, study: str, name: str) -> Settings:
        case: Settings = self.studies[study]["inputs"][name]["case"]
        is_seeded = "generate" in case or case["kind"] == "sequence"
        return case | ({"seeds": self.sweep(study)["seeds"]} if is_seeded else {})

    def case_file(self, study: str, name: str, _method: str = "") -> str:
        stage = "generated" if "generate" in self.case(study, name) else "read"
        return f"results/work/studies/{study}/{name}/{stage}.pickle"

    def sweep(self, study: str, _name: str = "") -> Settings:
        return dict(self.studies[study]["sweep"])

    def runs_file(self, study: str, name: str) -> str:
        return f"results/work/studies/{study}/{name}/runs.pickle"

    def variants(self, study: str, name: str, method: str) -> Settings:
        """Return what one method's job needs: the options for each label that uses it."""
        entry, sweep = self.studies[study]["inputs"][name], self.sweep(study)
        variants = {
            label: options | entry["analysis"]
            for label, options in self.studies[study]["methods"].items()
            if options["method"] == method
        }
        for_peers = {"labels": entry["labels"], "seeds": sweep["seeds"]}
        return {"variants": variants, "timed": sweep["timed"]} | (
            for_peers if method in own_studies.PEERS else {}
        )

    def answer_files(self, study: str) -> dict[str, list[str]]:
        methods = dict.fromkeys(
            variant["method"] for variant in self.studies[study]["methods"].values()
        )
        return {
            f"answers_{name}": [
                f"results/work/studies/{study}/{name}/by/{m}.pickle" for m in methods
            ]
            for name in self.studies[study]["inputs"]
        }

    def label_files(self, study: str, name: str = "", _method: str = "") -> list[str]:
        """Return the files of labels of one input, or of all."""
        inputs = self.studies[study]["inputs"]
        chosen = [inputs[name]] if name else inputs.values()
        return [table_file(entry["labels"]) for entry in chosen if entry["labels"]]

    def score_inputs(self, study: str) -> dict[str, str | list[str]]:
        cases = {
            f"cases_{name}": self.case_file(study, name) for name in self.studies[study]["inputs"]
        }
        return {**cases, **self.answer_files(study)}

    def scoring(self, study: str) -> Settings:
        settings = self.studies[study]
        return {
            "labels": {name: entry["labels"] for name, entry in settings["inputs"].items()},
            "seeds": settings["sweep"]["seeds"],
            "methods": list(settings["methods"]),
        }
