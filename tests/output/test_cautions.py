import pytest
from conftest import TRIANGLES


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
    ],
)
def test_warnings(run, file, content, options, words):
    result = run(file(content), "--method", "qbar", *options)
    assert words in result.message
    assert any(words in warning for warning in result.summary["warnings"])


def test_a_plain_network_gets_no_warning(run, file):
    assert run(file(TRIANGLES)).message == ""
