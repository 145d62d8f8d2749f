"""A network on the memory engine, kept running, for tests to break."""

import msgspec

from coordinator.collecting.collector import Collector
from coordinator.engines.memory import MemoryEngine
from coordinator.storage.folder import RunFolder
from coordinator.storage.result import Result
from dpda.running.plans import settings_for, split
from dpda.running.steering import successor


class Simulation(MemoryEngine):
    def __init__(self, scenario, path, impairment=None, **settings):
        settings = {"write_off": 2.0, "start_wait": 4.0, **settings}
        network = split(scenario, settings_for(scenario, **settings))
        self._impairment = impairment
        network = self._impaired(network)
        self.collector = Collector(network, RunFolder(path), 0.0, keep_running=True)
        super().__init__(self.collector)

    def wait(self, seconds):
        self.run_until(self.now + seconds)

    def settle(self, limit=3000.0):
        """Run until time-outs have had their say and the nodes have finished."""
        self.wait(2.5 * self.collector.network.settings.write_off)
        deadline = self.now + limit
        while not self.collector.idle:
            assert self.now < deadline, f"the network hangs: {self.collector.state().nodes}"
            self.wait(0.5)
        return self.collector.result

    def apply(self, scenario):
        self.collector.change(self._impaired(successor(self.collector.network, scenario)))

    def cut(self, a, b):
        self.block(a, b)
        self.block(b, a)

    def heal(self, a, b):
        self.unblock(a, b)
        self.unblock(b, a)

    def published(self):
        folder = self.collector.folder
        return [Result.load(path) for path in (*sorted(folder.history.glob("0*")), folder.path)]

    def _impaired(self, network):
        if not self._impairment:
            return network
        plans = {name: _impaired(plan, self._impairment) for name, plan in network.plans.items()}
        return msgspec.structs.replace(network, plans=plans)


def _impaired(plan, impairment):
    links = tuple(msgspec.structs.replace(link, impairment=impairment) for link in plan.links)
    return msgspec.structs.replace(plan, links=links)
