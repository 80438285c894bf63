import pytest
from conftest import TRIANGLES

#: The walk enters a ↔ b a thousand times as readily as it leaves, yet every node nearly balances.
TRAP = "x,y,100\ny,x,100\nx,a,1\na,x,0.0001\na,b,10\nb,a,10\n"


@pytest.mark.parametrize(
    ("content", "options", "words"),
    [
        (TRIANGLES, ["--steps", 40], "Too few steps"),
        (TRIANGLES + "a,p,1\na,q,1\n", [], "25% of the nodes are acyclic"),
        (TRIANGLES + "u,v,1\nv,u,1\n", [], "25% of the nodes lie in other strong components"),
        # 1.1 / 6.2 of the steps start at a, and 1 / 2.1 of those leave.
        (TRIANGLES + "a,p,1\n", [], "8% of the steps would leak"),
        (TRIANGLES + "A,b,1\n", [], "look alike, such as 'A' and 'a'"),
        ("a,b,1\nb,a,1\nb,c,2\nc,b,2\n", [], "reversible"),
        # 50 / 56.2 of the weight.
        (TRIANGLES + "a,a,50\n", [], "Self-loops hold 89% of the flow"),
        # a, b and c receive 40, 30 and −70 more than they send, of 140 in all.
        ("a,b,40\nb,c,10\nc,a,80\nc,c,10\n", [], "not balanced: 50% of the total"),
        ("a,b,40\nb,c,10\nc,a,80\nc,c,10\n", [], "most of all at 'c'"),
        # The walk gives both edges 5.2, which moves 2.4 of 10.4.
        ("a,b,7.6\nb,a,2.8\n", [], "moves 23% of the weight to other edges. --open splits"),
        (TRIANGLES + "a,p,1\n", [], "--open keeps them"),
        # 20.5 of 221.
        (TRAP, [], "2 nodes, led by 'a', hold 100% of it, but only 9.3% of the weight. --open"),
        # Two equal pairs, of which the walk gives one nine tenths.
        ("x,y,99\ny,x,99\nx,a,0.9\na,x,0.1\na,b,99\nb,a,99\n", [], "moves 40% of the weight"),
    ],
)
def test_warnings(run, file, content, options, words):
    result = run(file(content), "--method", "qbar", *options)
    assert words in result.message
    assert any(words in warning for warning in result.summary["warnings"])


def test_a_plain_network_gets_no_warning(run, file):
    assert run(file(TRIANGLES)).message == ""


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (TRAP + "a,p,9\n", ["--rates"]),
        ("a,a,0.99\na,b,0.01\nb,a,0.9\nb,b,0.1\n", []),
        ("a,b,900\nb,c,900\nc,a,900\nc,d,1\nd,c,1\n", ["--flows"]),
    ],
)
def test_rates_probabilities_and_balanced_flows_are_not_sent_to_open(run, file, content, options):
    warnings = run(file(content), "--method", "qbar", *options).summary["warnings"]
    assert not any("--open" in warning for warning in warnings)
