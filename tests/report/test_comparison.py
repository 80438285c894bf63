from conftest import TRIANGLES
from pytest import approx


def test_compare_shows_what_moved_and_what_changed(run, file):
    tail = "{0},m,1\nm,{0},1\n"
    options = ("--exact", "--method", "qbar", "--modules", 2)
    before = run(file(TRIANGLES + tail.format("b")), *options, out="before")
    after = run(file(TRIANGLES + tail.format("y") + "z,new,1\n"), *options, out="after")
    result = run(before.folder, after.folder, command="compare")
    matches = result.table("module_matches").query("method == 'qbar'")
    assert matches[["first", "second", "shared"]].to_numpy().tolist() == [[0, 1, 3], [1, 0, 3]]
    assert matches[["size_first", "size_second"]].to_numpy().tolist() == [[4, 3], [3, 4]]
    assert matches["jaccard"].tolist() == [0.75, 0.75]
    moved = result.table("moved_nodes").query("method == 'qbar'")
    assert dict(zip(moved["node"], moved["change"], strict=True)) == {"m": "moved", "new": "added"}
    changes = result.table("cycle_changes").set_index("nodes")["change"]
    assert changes.to_dict() == approx({'["b", "m"]': -1 / 8.2, '["m", "y"]': 1 / 8.2})
    assert "m → y → m" in result.printed
    back = run(after.folder, before.folder, command="compare", out="back").table("moved_nodes")
    assert set(zip(back["node"], back["change"], strict=True)) == {
        ("m", "moved"),
        ("new", "removed"),
    }
    assert not len(run(before.folder, before.folder, command="compare").table("moved_nodes"))
    assert "no result" in run(before.folder, result.folder, command="compare").message


def test_the_error_of_a_change_holds_both_samples(run, file):
    options = (file(TRIANGLES), "--steps", 10**4, "--method", "q")
    samples = [run(*options, "--seed", seed, out=str(seed)) for seed in (1, 2)]
    first, second = (sample.table("cycles").set_index("nodes")["stderr"] for sample in samples)
    result = run(*(sample.folder for sample in samples), command="compare")
    errors = result.table("cycle_changes").set_index("nodes")["stderr"]
    assert errors.to_dict() == approx(((first**2 + second**2) ** 0.5).to_dict())
