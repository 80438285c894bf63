import io

import numpy as np
import pandas as pd
import pytest
from specimens import edges_of

from cyclemod import InputError, read

pytestmark = pytest.mark.filterwarnings("error::UserWarning")
RIGHT = {(0, 1): 2, (1, 2): 3, (2, 0): 4, (2, 1): 5, (3, 0): 6}
TABLE = pd.DataFrame([(*ends, w) for ends, w in RIGHT.items()], columns=["s", "t", "weight"])
EVENTS = TABLE.loc[TABLE.index.repeat(TABLE.weight), ["s", "t"]].reset_index(drop=True)
PIVOTED = TABLE.pivot(index="s", columns="t", values="weight")
SQUARE = (
    PIVOTED.reindex(columns=range(4)).fillna(0).astype(int).rename_axis(index=None, columns=None)
)


def parsed(text, **options):
    return pd.read_csv(io.StringIO(text), **options)


FRAMES = {
    "no header": parsed(TABLE.to_csv(index=False, header=False), header=None),
    "no header or weights": parsed(EVENTS.to_csv(index=False, header=False), header=None),
    "no header, shuffled": EVENTS.set_axis([0, 1], axis=1).sample(frac=1, random_state=0),
    "numbers as header": EVENTS.set_axis(["0", "1"], axis=1),
    "pivot": PIVOTED,
    "pivot without values": TABLE.pivot(index="s", columns="t"),
    "pivot of nullable numbers": PIVOTED.astype("Int64"),
    "pivot through a file": parsed(PIVOTED.to_csv(), index_col=0),
    "crosstab": pd.crosstab(EVENTS.s, EVENTS.t),
    "stack": PIVOTED.stack(),
    "size": EVENTS.groupby(["s", "t"]).size(),
    "count of a level": EVENTS.groupby(["s", "t"])["s"].count(),
    "value_counts": EVENTS.value_counts(),
    "unnamed levels": pd.Series(RIGHT),
    "levels in reverse": EVENTS.rename(columns={"s": "from", "t": "to"}).value_counts(
        ["to", "from"]
    ),
    "indexed frame": TABLE.set_index(["s", "t"]),
    "indexed frame with more columns": TABLE.set_index(["s", "t"]).assign(kind="road"),
    "levels that are no ends": pd.concat({"x": TABLE.set_axis(["from", "to", "weight"], axis=1)}),
    "integer matrix": SQUARE,
    "matrix through a file": parsed(SQUARE.iloc[::-1].to_csv(), index_col=0),
}


@pytest.mark.parametrize("case", FRAMES)
def test_every_shape_of_one_table_gives_its_network(case):
    before = FRAMES[case].copy()
    network = read(FRAMES[case])
    assert edges_of(network) == RIGHT
    assert list(network.nodes) == [0, 1, 2, 3]
    assert FRAMES[case].equals(before)


@pytest.mark.parametrize("labels", [(1, 2, 3), (0, 1, 2), (0.5, 1.5, 2.5)])
def test_row_labels_match_their_text_in_the_header(labels):
    a, b, c = labels
    frame = parsed(f",{a},{b},{c}\n{a},0,5,0\n{b},0,0,5\n{c},5,0,0\n", index_col=0)
    assert edges_of(read(frame)) == {(a, b): 5, (b, c): 5, (c, a): 5}


def test_labels_on_one_side_serve_both():
    frame = pd.DataFrame([[0, 2], [3, 0]], columns=["a", "b"])
    for own in (frame, frame.T):
        assert list(read(own, layout="matrix").nodes) == ["a", "b"]


@pytest.mark.parametrize(
    ("frame", "cause"),
    [
        (parsed("0,1,2\n1,2,3\n2,0,4\n", header=None), "edges or a matrix"),
        (SQUARE.mask(SQUARE == 6, np.nan), "zeros and NaN"),
        (TABLE.assign(cost=1).pivot(index="s", columns="t"), "several matrices"),
        (pd.Series(dict.fromkeys(RIGHT, "road")), "real number"),
    ],
)
def test_a_table_in_doubt_is_refused(frame, cause):
    with pytest.raises(InputError, match=cause):
        read(frame)


def test_times_without_a_header_are_no_weights():
    frame = parsed("1,2,1600000000\n1,2,1600000100\n2,3,1600000200\n3,1,1600000900\n", header=None)
    with pytest.warns(UserWarning, match="times"):
        assert edges_of(read(frame)) == {(1, 2): 2, (2, 3): 1, (3, 1): 1}
    assert edges_of(read(frame, weight="3"))[3, 1] == 1600000900
