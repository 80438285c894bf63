import os
import subprocess
import sys

SCRIPT = """
import resource, sys
from cyclemod._utils.compiling import kernel

@kernel
def double(x):
    return 2 * x

@kernel
def square(x):
    return x * x

if "full" in sys.argv:
    resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0))
print(double(3), square(3), len(double.stats.cache_hits))
"""


def test_a_cache_that_fails_costs_only_time(file, tmp_path):
    script = file(SCRIPT, "kernels.py")

    def outcome(*arguments):
        environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
        line = [sys.executable, script, *arguments]
        done = subprocess.run(line, env=environment, capture_output=True, text=True)
        return done.stdout.strip(), done.stderr.count("NUMBA_CACHE_DIR")

    assert outcome("full") == ("6 9 0", 1)
    assert outcome() == ("6 9 0", 0)
    for index in tmp_path.rglob("*.nbi"):
        index.write_bytes(b"")
    assert outcome() == ("6 9 0", 0)
    assert outcome() == ("6 9 1", 0)


def test_only_a_run_that_compiles_says_so_and_one_code_serves_read_only_arrays(file, tmp_path):
    arrays = "import numpy as np\nx = np.ones(2)\nsquare(x)\nx.flags.writeable = False\n"
    line = [
        sys.executable,
        file(f"{SCRIPT}{arrays}print(square(x), len(square.signatures))", "k.py"),
    ]
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    for announcements in (1, 0):
        done = subprocess.run(line, env=environment, capture_output=True, text=True)
        assert done.stdout.splitlines()[1] == "[1. 1.] 2"
        assert done.stderr.count("compiling") == announcements
