"""The veth pairs between a lab's namespaces."""

from coordinator.engines.lab.namespaces import Entrances
from coordinator.storage.network import Network
from node_daemon.process.kernel.addressing import interface
from node_daemon.process.kernel.tools import Tools
from node_daemon.process.kernel.wires import WireEnd, Wires, device, wire_ends

FIRST_INDEX = 100_000


class Wiring:
    """A planned change makes before it breaks: `widen`, let the nodes move, then `narrow`."""

    def __init__(self) -> None:
        # All by the nodes' numbers.
        self._paths: dict[int, str] = {}
        self._tools: dict[int, Tools] = {}
        self._wires: dict[int, Wires] = {}
        self._wanted: dict[int, dict[int, WireEnd]] = {}

    def widen(self, network: Network, entrances: Entrances) -> None:
        book = network.book
        assert book
        for node, number in book.numbers.items():
            if number not in self._wires:
                self._paths[number] = entrances.path(node)
                self._tools[number] = Tools(entrances.command(node))
                self._wires[number] = Wires(self._tools[number], number)
        self._wanted = {
            book.numbers[node]: wire_ends(plan, book.part_for(plan))
            for node, plan in network.plans.items()
        }
        for near, ends in self._wanted.items():
            new = [far for far in ends if near < far and far not in self._wires[near].ends]
            self._tools[near].ip([self._pair(near, far) for far in new])
        for near, ends in self._wanted.items():
            self._wires[near].widen(ends)

    def narrow(self) -> None:
        gone = {near: self._wires[near].narrow(ends) for near, ends in self._wanted.items()}
        for near, ends in gone.items():
            self._tools[near].ip([f"link delete {interface(far)}" for far in ends if near < far])

    def _pair(self, near: int, far: int) -> str:
        # Linux may put off a change of carrier for a second, unless the ends' indexes differ.
        here = f"{device(near, far)} index {FIRST_INDEX + far}"
        there = f"{device(far, near)} index {FIRST_INDEX + near} netns {self._paths[far]}"
        return f"link add {here} type veth peer {there}"
