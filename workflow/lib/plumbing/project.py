"""The networks and studies of a config, with the files and the settings of each of their jobs.

A job is given only the settings that it uses, so that a change redoes no other job.
"""

from common.settings import Settings, table_file
from plumbing import own_studies
from plumbing.catalogue import GENERATORS, MEASURES, PEERS, files
from plumbing.config import checked
from plumbing.public_data import why_skipped
from plumbing.settings import network_settings, study_settings

MANIFEST, INDEX = "results/manifest.json", "results/index.html"
GENERATED = "results/inputs/{network}.csv"
_STUDY_FILES = (
    *("scores.csv", "means.csv", "summary.csv"),
    *("agreement.png", "agreement.pdf", "report.html"),
)


class Project:
    def __init__(self, config: Settings, prefix: str = "") -> None:
        self.config = config = checked(config)
        self.networks = {
            name: network_settings(name, entry, prefix + GENERATED.format(network=name))
            for name, entry in config.get("networks", {}).items()
        }
        studies = dict(config.get("studies", {}))
        if paper := config.get("paper"):
            studies["_paper"] = own_studies.paper_study(paper)
            studies["_bridges"] = own_studies.bridge_study(paper)
        self.studies = {name: study_settings(name, study) for name, study in studies.items()}
        #: For each of the user's studies, a sentence on each input whose file is missing.
        self.skipped = {name: self._skip_missing(name) for name in config.get("studies", {})}

    def _skip_missing(self, study: str) -> list[str]:
        inputs = self.studies[study]["inputs"]
        causes = {name: why for name, entry in inputs.items() if (why := why_skipped(name, entry))}
        for name in causes:
            del inputs[name]
        if not inputs:
            del self.studies[study]
        return list(causes.values())

    def users_studies(self) -> list[str]:
        return [name for name in self.skipped if name in self.studies]

    def all_files(self) -> list[str]:
        """Return every file of the user's that the config names."""
        paths = [path for name in self.networks for path in self.analysis_files(name)]
        for study, settings in self.studies.items():
            paths += self.label_files(study)
            paths += [path for name in settings["inputs"] for path in self.input_files(study, name)]
        return sorted(set(paths))

    def _of_network(self, name: str, *keys: str) -> Settings:
        return {key: self.networks[name][key] for key in keys}

    def generating(self, name: str) -> Settings:
        return dict(self.networks[name]["generate"])

    def network_generator(self, name: str) -> list[str]:
        return files(GENERATORS, self.generating(name)["kind"])

    def network_files(self, name: str, _shard: str = "") -> list[str]:
        return list(self.networks[name]["paths"])

    def sampling(self, name: str, _shard: str = "") -> Settings:
        return self._of_network(name, "paths", "sampling", "shards")

    def shard_files(self, name: str) -> list[str]:
        shards = range(self.networks[name]["shards"] or 0)
        return [f"results/work/shards/{name}/{shard}.npz" for shard in shards]

    def analysis(self, name: str) -> Settings:
        return self._of_network(name, "paths", "options")

    def replicating(self, name: str, _shard: str = "") -> Settings:
        return self._of_network(name, "analysis", "replicate_shards")

    def replicate_files(self, name: str) -> list[str]:
        shards = range(self.networks[name]["replicate_shards"])
        return [f"results/work/shards/{name}/{shard}.pickle" for shard in shards]

    def known_files(self, name: str, _shard: str = "") -> list[str]:
        """Return the tables of what the user knows."""
        options = self.networks[name]["analysis"]
        return [table_file(options[k]) for k in ("nodes", "partition", "cores") if k in options]

    def analysis_files(self, name: str) -> list[str]:
        return [*self.network_files(name), *self.known_files(name)]

    def result_files(self, name: str) -> list[str]:
        return [f"results/networks/{name}/{file}" for file in self.networks[name]["files"]]

    def study_files(self, *studies: str) -> list[str]:
        return [f"results/studies/{study}/{name}" for study in studies for name in _STUDY_FILES]

    def _input(self, study: str, name: str) -> Settings:
        entry: Settings = self.studies[study]["inputs"][name]
        return entry

    def input_files(self, study: str, name: str) -> list[str]:
        return list(self.case(study, name).get("paths", []))

    def case(self, study: str, name: str) -> Settings:
        return dict(self._input(study, name)["case"])

    def generator(self, study: str, name: str) -> list[str]:
        return files(GENERATORS, self.case(study, name)["generate"]["kind"])

    def case_file(self, study: str, name: str, _method: str = "") -> str:
        stage = "generated" if "generate" in self.case(study, name) else "read"
        return f"results/work/studies/{study}/{name}/{stage}.pickle"

    def sweep(self, study: str, name: str) -> Settings:
        return dict(self._input(study, name)["sweep"])

    def runs_file(self, study: str, name: str) -> str:
        return f"results/work/studies/{study}/{name}/runs.pickle"

    def _variants(self, study: str, name: str) -> dict[str, Settings]:
        shared = self._input(study, name)["analysis"]
        return {label: own | shared for label, own in self.studies[study]["methods"].items()}

    def _labels(self, study: str, name: str) -> Settings | None:
        labels, case = self._input(study, name)["labels"], self.case(study, name)
        is_own_column = labels and table_file(labels) in case.get("paths", [])
        return labels and {"table": labels, "where": case["where"] if is_own_column else {}}

    def partitioning(self, study: str, name: str, method: str) -> Settings:
        """Return what one method's job needs: the options for each label that uses it."""
        variants = self._variants(study, name).items()
        chosen = {label: own for label, own in variants if own["method"] == method}
        settings = {"variants": chosen, "seeds": self.studies[study]["seeds"]}
        return settings | ({"labels": self._labels(study, name)} if method in PEERS else {})

    def peer(self, _study: str, _name: str, method: str) -> list[str]:
        return files(PEERS, method)

    def answers_of(self, study: str, name: str) -> list[str]:
        methods = dict.fromkeys(own["method"] for own in self.studies[study]["methods"].values())
        return [f"results/work/studies/{study}/{name}/by/{method}.pickle" for method in methods]

    def answer_files(self, study: str) -> dict[str, list[str]]:
        inputs = self.studies[study]["inputs"]
        return {f"answers_{name}": self.answers_of(study, name) for name in inputs}

    def measuring(self, study: str, name: str) -> Settings:
        return {
            "measures": self.studies[study]["measures"],
            "variants": self._variants(study, name),
            "sweep": self.sweep(study, name),
        }

    def measure_code(self, study: str, _name: str) -> list[str]:
        return files(MEASURES, *self.studies[study]["measures"])

    def label_files(self, study: str, name: str = "", _method: str = "") -> list[str]:
        """Return the files of labels of one input, or of all."""
        inputs = self.studies[study]["inputs"]
        chosen = [inputs[name]] if name else inputs.values()
        return [table_file(entry["labels"]) for entry in chosen if entry["labels"]]

    def score_inputs(self, study: str) -> dict[str, str | list[str]]:
        inputs: dict[str, str | list[str]] = {**self.answer_files(study)}
        for name in self.studies[study]["inputs"]:
            inputs[f"cases_{name}"] = self.case_file(study, name)
            if self.studies[study]["measures"]:
                inputs[f"measured_{name}"] = f"results/work/studies/{study}/{name}/measured.pickle"
        return inputs

    def scoring(self, study: str) -> Settings:
        settings = self.studies[study]
        return {
            "labels": {name: self._labels(study, name) for name in settings["inputs"]},
            "seeds": settings["seeds"],
            "methods": list(settings["methods"]),
        }

    def credits(self, study: str) -> Settings:
        """Return what a study's page says of its data."""
        inputs = self.studies[study]["inputs"].items()
        sources = {name: entry["about"] for name, entry in inputs if entry["about"]}
        return {"sources": sources, "skipped": self.skipped.get(study, [])}
