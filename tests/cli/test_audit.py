from functools import partial

import pandas as pd
import pytest
from conftest import TRIANGLES

import cyclemod

#: The triangles, a third that they feed, and an ordered group on no cycle.
EDGES = TRIANGLES + "z,p,1\np,q,1\nq,r,1\nr,p,1\nk,l,1\nl,m,1\nk,m,1\nm,a,1\n"
GROUPS = {node: group for group in ("abc", "xyz", "pqr", "klm") for node in group}
TABLE = "node,team\n" + "".join(f"{node},{group}\n" for node, group in GROUPS.items())
KINDS = {"abc": "returning", "xyz": "returning", "pqr": "returning", "klm": "one-way"}
COLUMNS = (
    "method module name size flow circulating expected basis component entropy_production kind"
)


@pytest.fixture
def audit(run):
    return partial(run, command="audit")


def test_every_group_has_a_row(audit, file):
    result = audit(file(EDGES), file(TABLE, "teams.csv"))
    table = result.table("modules")
    assert list(table) == COLUMNS.split()
    assert set(table["method"]) == {"partition"}
    assert table["module"].tolist() == [0, 1, 2, 3]
    assert table["flow"].is_monotonic_decreasing
    table = table.set_index("name")
    assert table["kind"].to_dict() == KINDS
    assert table["flow"]["pqr"] == pytest.approx(3.5 / 14.2)
    assert table["circulating"].to_dict() == {name: name != "klm" for name in KINDS}
    assert table["expected"].tolist() == [0.25] * 4
    assert result.summary["circulation"]["share"] == pytest.approx(9.2 / 14.2)
    assert table["component"].isna().to_dict() == {name: name == "klm" for name in KINDS}
    assert "3 returning, 1 one-way" in result.printed
    assert not result.message


def test_a_network_with_no_cycle(audit, file):
    result = audit(file("k,l\nl,m\nk,m\nm,a\n"), file("node,g\nk,1\nl,1\nm,1\nno,2\n", "g.csv"))
    assert result.table("modules")[["size", "kind"]].to_numpy().tolist() == [[3, "one-way"]]
    assert "leaves out 1 of 4 nodes, such as 'a'" in result.message
    assert "'no'" in result.message


def test_spare_rows_are_warned_of(audit, file):
    assert "such as 'no', name no node" in audit(file(EDGES), file(TABLE + "no,1\n", "t")).message


def test_a_sequence(audit, file):
    states = file("state\n" + "\n".join("abc" * 20 + "xyz" * 20 + "abc"))
    table = audit(states, file(TABLE, "teams.csv"), "--sequence").table("modules")
    assert table["kind"].tolist() == ["returning"] * 2


def test_only_an_audit_is_replaced(audit, file, tmp_path):
    inputs = file(EDGES), file(TABLE, "teams.csv")
    assert audit(*inputs).contents() == audit(*inputs, "--threads", 1).contents()
    (tmp_path / "out" / "summary.json").unlink()
    for text in ("method,module,size\ncmsm,0,3\n", "", TABLE):
        other = file(text, "out/modules.csv")
        assert "no earlier result there lists" in audit(*inputs).message
        assert other.read_text() == text
    assert "overwrite the input" in audit(inputs[0], f"{other}:team").message
    assert "is a file" in audit(tmp_path / "missing", inputs[1], out="teams.csv").message


def test_python_takes_every_form_of_partition(file):
    network = cyclemod.read(file(EDGES))
    series = pd.Series(GROUPS)
    for given in (GROUPS, series, pd.get_dummies(series), file(TABLE, "teams.csv")):
        assert cyclemod.audit(network, given).set_index("name")["kind"].to_dict() == KINDS
    with pytest.warns(UserWarning, match="'no', are no node's"):
        table = cyclemod.audit(network, [*map(set, KINDS), {"no"}])
    assert table.sort_values("name")["kind"].tolist() == list(KINDS.values())
    for wrong in ({1: 1}, ["abc"], [{"a"}, {"a"}], series.to_frame()):
        with pytest.raises(cyclemod.InputError):
            cyclemod.audit(network, wrong)
