"""The real networks. All but the flights are in the folder that --data names."""

from pathlib import Path

from cyclemod import read

FLIGHTS = Path(__file__).parents[1] / "resources" / "flights-airport.csv"
_BESIDE_THE_FOLDERS = (
    *("email-Eu-core.txt", "polblogs.gml"),
    *("bitcoin-otc.csv.gz", "gnutella31.csv.gz", "cnr-2000.csv.gz"),
)


def real_networks(data):
    if data is None:
        return {}
    files = {path.parent.name: path for path in data.glob("labelled/*/edges.csv.gz")}
    files |= {name.partition(".")[0]: data / name for name in _BESIDE_THE_FOLDERS}
    return {name: read(path) for name, path in files.items() if path.exists()}
