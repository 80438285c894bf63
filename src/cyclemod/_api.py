"""Where each public name lives. The package's `__all__` is the promise; the rest is internal."""

from cyclemod.auditing import audit
from cyclemod.communication.graph import CommunicationGraph
from cyclemod.communication.spectrum import spectrum
from cyclemod.cycles.cycles import Cycles
from cyclemod.cycles.entropy import entropy_production
from cyclemod.decomposition import decompose
from cyclemod.errors import ConvergenceError, InputError
from cyclemod.inference.bootstrap import bootstrap
from cyclemod.inference.irreversibility import irreversibility
from cyclemod.inference.significance import significance
from cyclemod.inference.stability import stability
from cyclemod.io.networks.read import read
from cyclemod.io.stored.cycles import load_cycles, save_cycles
from cyclemod.modules.find import find_modules
from cyclemod.modules.modules import Modules
from cyclemod.modules.partition import score
from cyclemod.network import Network
from cyclemod.recommendation import communities
from cyclemod.sequences import read_sequence
from cyclemod.series.trajectories import Trajectories
