import pytest
from specimens import ARRAYS, MATRIX

import cyclemod


@pytest.mark.parametrize("variant", ARRAYS)
def test_array_files(file, variant):
    path = file(ARRAYS[variant])
    assert (cyclemod.read(path).weights.toarray() == MATRIX).all()
    assert (cyclemod.read(path, transpose=True).weights.toarray() == MATRIX.T).all()
