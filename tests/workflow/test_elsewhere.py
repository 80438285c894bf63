"""A user's own study: from another directory, and imported as a module."""

import re

import pandas as pd
from conftest import ROOT, TRIANGLES
from projects import configured, snakemake

SNAKEFILE = ("--snakefile", str(ROOT / "Snakefile"))


def test_a_study_of_a_network_and_a_series_from_another_directory(tmp_path, file):
    file(TRIANGLES, "edges.csv")
    file("node,group\na,1\nb,1\nc,1\nx,2\ny,2\nz,2\n", "groups.csv")
    states = ("abc" * 40 + "xyz" * 40) * 5
    file("state,side\n" + "".join(f"{own},{own in 'abc'}\n" for own in states), "series.csv")
    series = {"path": "series.csv", "read": {"sequence": True, "column": "state"}}
    inputs = {
        "net": {"path": "edges.csv", "labels": "groups.csv"},
        "fold": series | {"labels": "side"},
    }
    study = {"inputs": inputs, "steps": [2000, 5000], "seeds": [3, 4], "methods": ["qbar"]}
    analysis = {"method": "q", "partition": "groups.csv", "nulls": 0}
    network = series | {"analysis": analysis, "output": {"graphml": False}}
    configured(tmp_path, {"studies": {"mine": study}, "networks": {"fold": network}})
    snakemake(tmp_path, *SNAKEFILE, "--cores", "2")

    scores = pd.read_csv(tmp_path / "results/studies/mine/scores.csv")
    assert scores[["input", "steps", "seed", "method", "modules", "ami"]].to_numpy().tolist() == [
        [name, steps, seed, "qbar", 2, 1]
        for name in inputs
        for steps in (2000, 5000)
        for seed in (3, 4)
    ]
    assert "<h2>fold</h2>" in (tmp_path / "results/studies/mine/report.html").read_text()
    folder = tmp_path / "results/networks/fold"
    assert pd.read_csv(folder / "frames.csv")["node"].tolist() == list(states)
    assert pd.read_csv(folder / "nodes.csv")["partition"].tolist() == [1, 1, 1, 2, 2, 2]
    assert not (folder / "network.graphml").exists()


def test_events_and_paths_give_the_commands_tables(tmp_path, file, run):
    hops = ["ab", "bc", "ca", "xy", "yz", "zx"] * 5 + ["ax"]
    file(
        "from,to,time\n" + "".join(f"{x},{y},{k}\n" for k, (x, y) in enumerate(hops)), "events.csv"
    )
    file("a,b,c,a\nx,y,z,x\n" * 5 + "a,x\n", "paths.txt")
    inputs = {
        "events": {"path": "events.csv", "read": {"time": "time", "within": 9, "period": 16}},
        "paths": {"path": "paths.txt", "read": {"paths": True}},
    }
    networks = {name: entry | {"analysis": {"bootstrap": 2}} for name, entry in inputs.items()}
    study = {"inputs": inputs, "methods": ["qbar"]}
    configured(tmp_path, {"networks": networks, "studies": {"s": study}})
    snakemake(tmp_path, *SNAKEFILE, "--cores", "2")
    assert pd.read_csv(tmp_path / "results/studies/s/scores.csv")["modules"].tolist() == [1, 1]
    for name, flags in {
        "events": ["--time", "time", "--within", 9, "--period", 16],
        "paths": ["--paths"],
    }.items():
        made = run(tmp_path / inputs[name]["path"], *flags, "--bootstrap", 2, out=name).folder
        assert (made / "intervals.csv").exists()
        for table in made.glob("*.csv"):
            twin = tmp_path / "results/networks" / name / table.name
            assert twin.read_text() == table.read_text()


def test_a_study_of_every_kind_of_input_is_the_same_on_one_core_and_on_two(tmp_path, file):
    hops = ["ab", "bc", "ca", "xy", "yz", "zx"] * 9 + ["ax", "xa"]
    events = "".join(f"{x},{y},{time}\n" for time, (x, y) in enumerate(hops))
    labels = str(file("node,group\na,1\nb,1\nc,1\nx,2\ny,2\nz,2\n", "groups.csv"))
    walks = file("a,b,c,a\nx,y,z,x\n" * 9 + "a,x,a\n", "paths.txt")
    inputs = {
        "network": {"path": str(file(TRIANGLES, "edges.csv")), "labels": labels},
        "events": {
            "path": str(file("from,to,time\n" + events, "events.csv")),
            "read": {"time": "time"},
            "labels": labels,
        },
        "paths": {"path": str(walks), "read": {"paths": True}, "labels": labels},
        "series": {
            "generate": {"kind": "hidden_levels", "frames": 3000, "levels": 2},
            "read": {"sequence": True, "delay": 0},
        },
        "absent": {"path": "absent.csv", "data_source": "A <b>far</b> archive"},
    }
    study = {"inputs": inputs, "steps": [5000], "methods": ["auto"], "measures": ["verdict"]}
    made = []
    for cores in "12":
        (folder := tmp_path / cores).mkdir()
        configured(folder, {"studies": {"s": study}})
        console = snakemake(folder, *SNAKEFILE, "--cores", cores)
        made.append({path.name: path.read_bytes() for path in folder.glob("results/studies/s/*")})
    assert len(made[0]) == 6
    assert made[0] == made[1]
    scores = pd.read_csv(folder / "results/studies/s/scores.csv", index_col="input")
    assert scores["ami"].gt(0.8).to_dict() == dict.fromkeys(list(inputs)[:4], True)
    assert scores["returning"][:3].tolist() == [1, 1, 1]
    assert (
        scores["error"]["series"] == "the measure verdict was not taken: it is not for time series"
    )
    assert "absent.csv is missing. Its source is: A <b>far</b> archive" in console
    assert "A &lt;b&gt;far&lt;/b&gt; archive" in (folder / "results/index.html").read_text()


def test_imported_as_a_module_with_a_prefix(tmp_path, file):
    file("node,group\na,1\nb,1\nc,1\nx,2\ny,2\nz,2\n", "groups.csv")
    file(TRIANGLES, "raw.csv")
    inputs = {"made": {"path": "made.csv", "labels": "groups.csv"}}
    study = {"inputs": inputs, "steps": ["exact"], "methods": ["cmsm"]}
    networks = {"raw": {"path": "raw.csv", "analysis": {"method": "q", "nodes": "groups.csv"}}}
    networks["drawn"] = {"generate": {"kind": "two_cycles"}, "analysis": {"method": "q"}}
    configured(tmp_path, {"mine": 1, "cyclemod": {"studies": {"s": study}, "networks": networks}})
    file(
        f"""
configfile: "config.yaml"

module cyclemod:
    snakefile: {str(ROOT / "Snakefile")!r}
    config: config["cyclemod"]
    prefix: "inner"

use rule * from cyclemod as cyclemod_*

rule prepare:
    input: "raw.csv"
    output: "made.csv"
    shell: "cp {{input}} {{output}}"
""",
        "Snakefile",
    )
    snakemake(tmp_path, "cyclemod_all", "--cores", "2")
    results = tmp_path / "inner" / "results"
    assert pd.read_csv(results / "studies/s/scores.csv")["ami"].tolist() == [1]
    assert not (tmp_path / "results").exists()
    links = re.findall(r'href="([^#:"]+)"', (results / "index.html").read_text())
    assert {
        "networks/raw/report.html",
        "networks/drawn/report.html",
        "studies/s/report.html",
    } <= set(links)
    assert all((results / link).exists() for link in links)
    assert "Nothing to be done" in snakemake(tmp_path, "cyclemod_all", "--cores", "2")


def test_a_typo_is_named_before_any_job_starts(tmp_path):
    typo = {"path": "resources/flights-airport.csv", "sampling": {"stpes": 9}}
    configured(tmp_path, {"networks": {"flights": typo}})
    message = snakemake(tmp_path, *SNAKEFILE, "--cores", "1", status=1)
    assert re.search(r"networks\.flights\.sampling.*'stpes'", message)
    assert not (tmp_path / "results").exists()


def test_bad_input_is_named_on_the_console(tmp_path, file):
    configured(tmp_path, {"networks": {"bad": {"path": str(file("a,b,1\nb,a,-2\n"))}}})
    message = snakemake(tmp_path, *SNAKEFILE, "--cores", "2", status=1)
    assert "Error: input.csv, line 2: the weight is negative" in message
    assert "Traceback" not in message
