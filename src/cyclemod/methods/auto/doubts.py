"""The doubts that go with the recommended answer."""

from cyclemod.cycles.network import Network
from cyclemod.data.kinds import data_of
from cyclemod.search.partition import Partition

#: Two seeds that each agree with this answer at a lower AMI may agree with each other below 0.9.
AGREEING = 0.93


def doubts(answer: Partition, network: Network, consequence: str = "") -> list[str]:
    """Return what a user must know before relying on the answer."""
    if not answer.has_modules and answer.is_prescribed:
        return [
            "The modules that you asked for may be noise: the network is no more modular than "
            "random networks with the same degrees and weights."
        ]
    if not answer.has_modules:
        return [data_of(network).no_modules(consequence)]
    if answer.is_thin:
        return [
            "The network has too few edges to tell whether its modules beat chance. They are its "
            "best partition, and rest on single edges."
        ]
    if answer.agreement < AGREEING:
        return [
            "Other seeds give another answer: they agree with the recommended modules at an AMI "
            f"as low as {answer.agreement:.2f}. Rely only on nodes with a high stability."
        ]
    return []
