import pytest
from specimens import EDGES, TABLES, edges_of

import cyclemod
from cyclemod import InputError


@pytest.mark.parametrize("variant", TABLES)
def test_tables_as_people_save_them(file, variant):
    assert edges_of(cyclemod.read(file(TABLES[variant], "any.dat"))) == EDGES


def test_names_stay_text(run, file):
    names = ["NA", "007", "1e3", "nan", "C#", "12345678901234567890"]
    ring = "".join(f"{a},{b}\n" for a, b in zip(names, names[1:] + names[:1], strict=True))
    assert sorted(run(file(ring), "--method", "qbar").nodes.index) == sorted(names)


@pytest.mark.parametrize(
    ("content", "flag"),
    [
        ("from,to,trips,km\na,b,1,2\nb,a,3,4\n", "weight="),
        ("p,q,r,s\na,b,c,1\nb,a,c,2\n", "`source`"),
        ("a\nb\na\n", "read_sequence"),
        (",a,b\na,-1,1\nb,2,-2\n", "kind='rates'"),
    ],
)
def test_an_ambiguous_file_names_the_keyword(file, content, flag):
    with pytest.raises(InputError, match=flag):
        cyclemod.read(file(content))


def test_flags_override_the_usual_names(file):
    path = file("from,to,trips,km\na,b,1,2\nb,a,3,4\n")
    network = cyclemod.read(path, source="to", target="from", weight="km")
    assert edges_of(network) == {("b", "a"): 2, ("a", "b"): 4}
    assert "'km'" in " ".join(network.notes)
