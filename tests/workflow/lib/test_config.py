"""The config and its sample sheets."""

import ast
import hashlib
import re

import pytest
import yaml
from conftest import ROOT

import cyclemod
from cyclemod import InputError
from plumbing import catalogue
from plumbing.config import checked
from plumbing.project import Project


def network(**entry):
    return Project({"networks": {"a": {"path": "a.csv"} | entry}}).networks["a"]


def with_sheet(path):
    return Project({"studies": {"s": {"sheet": str(path)}}})


def test_the_workflow_imports_only_public_names():
    public = {"cyclemod": {*cyclemod.__all__, "__version__"}}
    public["cyclemod.datasets"] = set(cyclemod.datasets.__all__)
    files = [*ROOT.glob("workflow/**/*.py"), *ROOT.glob("scripts/**/*.py")]
    code = [path.read_text(encoding="utf-8") for path in files]
    for path in ROOT.glob("workflow/rules/*.smk"):
        code += re.findall(
            r"(?m)^\s*((?:from|import) cyclemod.*)", path.read_text(encoding="utf-8")
        )
    used = []
    for node in (node for text in code for node in ast.walk(ast.parse(text))):
        if isinstance(node, ast.ImportFrom) and node.module.startswith("cyclemod"):
            used += [(node.module, name.name) for name in node.names]
        elif isinstance(node, ast.Import):
            used += [(name.name, None) for name in node.names if name.name.startswith("cyclemod")]
    assert len(used) > 100
    assert [(home, name) for home, name in used if name not in public.get(home, ())] == []


@pytest.mark.parametrize("table", [catalogue.GENERATORS, catalogue.PEERS, catalogue.MEASURES])
def test_all_that_a_config_can_name_exists_and_is_in_the_manual(table):
    manual = (ROOT / "docs/studies.md").read_text(encoding="utf-8")
    assert all(callable(catalogue.function(table, name)) for name in table)
    assert [name for name in table if f"`{name}`" not in manual] == []


def test_a_config_takes_the_commands_names_and_no_others():
    settings = network(read={"rates": True}, sampling={"decomposition": "peeling"})
    assert settings["sampling"] == {"rates": True, "decomposition": "peeling"}
    with pytest.raises(InputError, match="'method' was unexpected"):
        network(sampling={"method": "peeling"})


def test_a_network_has_one_seed_as_the_command_has():
    settings = network(sampling={"seed": 4})
    assert [settings[key]["seed"] for key in ("sampling", "analysis", "options")] == [4, 4, 4]
    with pytest.raises(InputError, match="one seed"):
        network(sampling={"seed": 4}, analysis={"seed": 5})


def test_a_missing_file_with_a_source_is_named_and_skipped(file):
    here = file("a,b\nb,a\n", "here.csv")
    rows = f"here,{here},,Ann\ngone,gone.csv,,Bert\nbare,{here},gone.txt,Cleo\nmade,made.csv,,\n"
    project = with_sheet(file("name,path,labels,data_source\n" + rows))
    assert list(project.studies["s"]["inputs"]) == ["here", "made"]
    assert project.skipped["s"] == [
        "gone is skipped, since gone.csv is missing. Its source is: Bert.",
        "bare is skipped, since gone.txt is missing. Its source is: Cleo.",
    ]
    assert with_sheet(file("name,path,data_source\na,gone.csv,Bert\n")).users_studies() == []


@pytest.mark.parametrize("column", ["sha256", "labels_sha256"])
def test_a_file_with_another_hash_is_refused(file, column):
    path = file("a,b\nb,a\n", "edges.csv")
    right, sheet = hashlib.sha256(path.read_bytes()).hexdigest(), f"name,path,labels,{column}\n"
    assert with_sheet(file(sheet + f"a,{path},{path},{right.upper()}\n")).skipped == {"s": []}
    with pytest.raises(InputError, match=f"its SHA-256 is {right}"):
        with_sheet(file(sheet + f"a,{path},{path},{'0' * 64}\n"))


def test_a_sheet_may_come_from_pandas_or_have_its_columns_in_any_order(file):
    sheet = file("Path,Min stay,sequence,Name\na.csv,5.0,True,first\n")
    assert with_sheet(sheet).case("s", "first")["read"] == {"min_stay": 5, "sequence": True}


def test_a_sheet_generates_inputs(file):
    sheet = file("name,generate\na,ring_chain sizes=3+4 epsilon=1e-8 weights=pareto n=1e3\n")
    arguments = {"sizes": [3, 4], "epsilon": 1e-8, "weights": "pareto", "n": 1000}
    assert with_sheet(sheet).case("s", "a")["generate"] == {"kind": "ring_chain"} | arguments
    with pytest.raises(InputError, match="'a' has '40' where NAME=VALUE belongs"):
        with_sheet(file("name,generate\na,barbell 40\n"))


def test_our_evidence_is_a_valid_config_that_credits_all_its_data(monkeypatch):
    monkeypatch.chdir(ROOT / "evidence")
    config = yaml.safe_load((ROOT / "evidence/config.yaml").read_text(encoding="utf-8"))
    assert {study["sheet"] for study in config["studies"].values()} == {
        path.name for path in (ROOT / "evidence").glob("*.csv")
    }
    assert list(Project(config).skipped) == list(config["studies"])
    for study in checked(config)["studies"].values():
        for entry in study["inputs"].values():
            assert "generate" in entry or {"data_source", "credit", "sha256"} <= set(entry)


@pytest.mark.parametrize("separator", [",", ";", "\t"])
def test_inputs_come_from_a_sample_sheet(file, separator):
    rows = "\ufeffname,Path,labels,sequence,lag\r\n"
    rows += "007,a.csv,b.csv,,\r\n,,,,\r\nfold,c.csv,,TRUE,50\r\n"
    sheet = file(rows.replace(",", separator))
    inputs = Project({"studies": {"s": {"sheet": str(sheet)}}}).studies["s"]["inputs"]
    assert (inputs["007"]["labels"], inputs["007"]["case"]["paths"]) == ("b.csv", ["a.csv"])
    assert inputs["fold"]["case"]["read"] == {"sequence": True, "lag": 50}


@pytest.mark.parametrize(
    ("study", "message"),
    [
        ({"methods": ["best"]}, r"studies\.s\.methods\[0\].*'best'"),
        ({"steps": [10], "sampling": {"exact": True}}, "steps does not apply"),
        ({"inputs": {"a": {"path": "a.csv", "read": {"lag": 2}}}}, r"inputs\.a\.read.*'lag'"),
        ({"inputs": {"a": {"labels": "a.csv"}}}, "'path' is a required"),
        ({"inputs": {"a": {"generate": {"kind": "donut"}}}}, r"a\.generate\.kind.*'donut'"),
        ({"measures": ["charm"]}, r"measures\[0\].*'charm'"),
        ({"sheet": "absent.csv"}, "absent.csv cannot be read"),
    ],
)
def test_a_fault_in_a_study_is_named(study, message):
    with pytest.raises(cyclemod.InputError, match=message):
        Project({"studies": {"s": {"inputs": {"a": {"path": "a.csv"}}} | study}})


@pytest.mark.parametrize("name", ["010", "1.10", "no", "2019"])
def test_a_name_that_yaml_takes_for_a_value_must_be_quoted(name):
    with pytest.raises(InputError, match=r"networks: .* put the name in quotes"):
        Project(yaml.safe_load(f"networks: {{{name}: {{path: a.csv}}}}"))
    assert list(Project(yaml.safe_load(f"networks: {{'{name}': {{path: a.csv}}}}")).networks) == [
        name
    ]


def test_a_number_may_have_an_exponent_and_text_that_looks_like_one_stays_text():
    inputs = "{a: {path: 1e3, analysis: {resolution: 5e-1}}}"
    study = f"{{steps: [1e3, 2.5e4], inputs: {inputs}}}"
    settings = Project(yaml.safe_load(f"studies: {{s: {study}}}")).studies["s"]
    assert settings["inputs"]["a"]["sweep"]["steps"] == [1000, 25_000]
    assert settings["inputs"]["a"]["case"]["paths"] == ["1e3"]
    assert settings["inputs"]["a"]["analysis"] == {"resolution": 0.5}


def test_a_sheet_may_list_several_angles(file):
    sheet = file("name,path,sequence,periodic\na,a.csv,true,phi:360+psi:360\n")
    inputs = Project({"studies": {"s": {"sheet": str(sheet)}}}).studies["s"]["inputs"]
    assert inputs["a"]["case"]["read"]["periodic"] == ["phi:360", "psi:360"]


def test_the_peers_conda_environment_has_the_pins_of_their_lock():
    pins = yaml.safe_load((ROOT / "envs/peers.yaml").read_text())["dependencies"][-1]["pip"]
    assert pins[1:] == (ROOT / "envs/peers.txt").read_text().splitlines()
    assert pins[0] in (ROOT / "envs/requirements.txt").read_text().splitlines()


@pytest.mark.parametrize(
    ("entry", "expected"),
    [
        ({"sampling": {"steps": 100}}, (4, 0)),
        ({"sampling": {"steps": 100}, "analysis": {"significance": True}}, (4, 4)),
        ({"read": {"sequence": True}, "analysis": {"bootstrap": 3}}, (None, 3)),
        ({"sampling": {"steps": 100, "open": True}, "analysis": {"nulls": 9}}, (None, 4)),
    ],
)
def test_shards_share_whatever_can_be_shared(entry, expected):
    settings = network(shards=4, **entry)
    assert (settings["shards"], settings["replicate_shards"]) == expected


def test_shards_with_nothing_to_share_are_refused():
    with pytest.raises(InputError, match="nothing to share"):
        network(shards=4)
