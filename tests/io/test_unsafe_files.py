import gzip
import io
import random
import zipfile

import networkx as nx
import numpy as np
import pytest
from specimens import (
    ARRAYS,
    GRAPHS,
    TABLES,
    saved,
)

import cyclemod
from cyclemod import InputError
from cyclemod._utils import limits


@pytest.mark.parametrize("variant", [nx.write_graphml.__name__, "write_gexf"])
def test_xml_entities_are_never_expanded(file, variant):
    declaration, rest = GRAPHS[variant].split(b"\n", 1)
    entity = b'<!DOCTYPE g [<!ENTITY e "expanded">]>'
    with pytest.raises(InputError, match=r"(?i)entit"):
        cyclemod.read(file(declaration + entity + rest.replace(b"alone", b"&e;")))


def test_pickles_are_never_loaded(file, tmp_path):
    class Trap:
        def __reduce__(self):
            return (tmp_path / "ran").touch, ()

    for save in (np.save, np.savez):
        path = file(saved(lambda file, save=save: save(file, np.array([[Trap()]]))))
        for reader in (cyclemod.read, cyclemod.read_sequence, cyclemod.load_cycles):
            with pytest.raises(InputError):
                reader(path)
    assert not (tmp_path / "ran").exists()


@pytest.mark.parametrize(
    "content",
    [
        "%%MatrixMarket matrix coordinate real general\n9000000000 9000000000 1\n1 1 1\n",
        "*Vertices 9000000000\n*Arcs\n1 1\n",
        ARRAYS["npy"].replace(b"(3, 3), }" + b" " * 12, b"(9000000, 9000000), }"),
    ],
    ids=["Matrix Market", "Pajek", "npy"],
)
def test_a_huge_declared_size_is_refused_at_once(file, content):
    with pytest.raises(InputError, match="limit"):
        cyclemod.read(file(content))


def test_the_unpacked_size_is_limited(file, monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", 2**20)
    monkeypatch.setattr(limits, "DOCUMENT_BYTES", 2**20)
    workbook = io.BytesIO(TABLES["Excel"])
    with zipfile.ZipFile(workbook, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("padding", bytes(2**21))
    for content in (gzip.compress(b"a,b\n" * 2**19), workbook.getvalue()):
        with pytest.raises(InputError, match="unpacks to more than"):
            cyclemod.read(file(content))


def damaged(content, rng):
    content = bytearray(content)
    for _ in range(rng.randint(1, 4)):
        at = rng.randrange(len(content) + 1)
        junk = rng.choice(
            [b"", b",", b'"', b"\n", b"-", b"\0", b"e999", b"<", b"]", rng.randbytes(2)]
        )
        content[at : at + rng.choice([0, 1, 1, 5, 10**6])] = junk
    return bytes(content)


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("variant", TABLES | GRAPHS | ARRAYS)
def test_fuzzing_ends_in_a_result_or_a_clear_error(file, variant):
    content, rng = (TABLES | GRAPHS | ARRAYS)[variant], random.Random(variant)
    content, messages = content.encode() if isinstance(content, str) else content, []
    for attempt in range(60):
        path = file(damaged(content, rng))
        try:
            data = (
                cyclemod.read(path)
                if attempt % 3
                else cyclemod.read_sequence(path, column="1").network
            )
            assert np.isfinite(data.weights.data).all()
            assert (data.weights.data > 0).all()
        except InputError as error:
            messages.append(str(error))
    assert messages
    assert all(message and "\n" not in message for message in messages)
