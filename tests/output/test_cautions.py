import pytest
from conftest import TRIANGLES


@pytest.mark.parametrize(
    ("content", "options", "words"),
    [
        (TRIANGLES, ["--steps", 40], "Too few steps"),
        (TRIANGLES + "a,p,1\na,q,1\n", [], "acyclic"),
        (TRIANGLES + "a,p,1\n", [], "leak"),
        (TRIANGLES + "A,b,1\n", [], "look alike"),
        ("a,b,1\nb,a,1\nb,c,2\nc,b,2\n", [], "reversible"),
        (TRIANGLES + "a,a,50\n", [], "Self-loops hold"),
        ("a,b,1\nb,c,100\nc,a,1\n", [], "not balanced"),
    ],
)
def test_warnings(run, file, content, options, words):
    result = run(file(content), "--method", "qbar", *options)
    assert words in result.message
    assert any(words in warning for warning in result.summary["warnings"])


def test_a_plain_network_gets_no_warning(run, file):
    assert run(file(TRIANGLES)).message == ""
