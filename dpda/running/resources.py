"""Whether this machine can hold a process for each node."""

import contextlib
import resource
from collections.abc import Container
from pathlib import Path

import psutil

from coordinator.storage.network import Network
from dpda.errors import InputError
from node_daemon.process.limits import FILES_PER_NEIGHBOUR, SPARE_FILES, raise_limit

# What a process adds, in MB. Its libraries' code is shared with the other nodes.
NODE_MB, SOLVER_MB = 25, 20
THREADS_PER_NODE = 4
ALTERNATIVES = "Use --engine memory, or spread the nodes over machines with `dpda deploy hosts`."


def check_growth(running: Network, changed: Network) -> None:
    if changed.plans.keys() - running.plans.keys():
        check_room(changed, running.plans)


def check_room(network: Network, started: Container[str] = ()) -> None:
    """The nodes that have `started` hold their memory already."""
    nodes = len(network.plans)
    new = [plan for name, plan in network.plans.items() if name not in started]
    solvers = sum(bool(plan.flows) for plan in new)
    needed = len(new) * NODE_MB + solvers * SOLVER_MB * (network.settings.method == "dpda")
    if needed > (free := _free_mb()):
        _refuse(nodes, f"about {needed} MB of memory, and {free} MB are free")
    # The launcher holds each node's port and the collector's connection to it, and in a lab
    # also a port for the collector.
    degree = max(map(len, network.neighbours().values()), default=0)
    files = max((3 if network.book else 2) * nodes, FILES_PER_NEIGHBOUR * degree) + SPARE_FILES
    if files > (limit := raise_limit(resource.RLIMIT_NOFILE, files)):
        _refuse(nodes, f"{files} open files, and the limit (ulimit -n) is {limit}")
    threads = nodes * THREADS_PER_NODE
    if threads > (limit := raise_limit(resource.RLIMIT_NPROC, threads)):
        _refuse(nodes, f"{threads} threads, and the limit (ulimit -u) is {limit}")


def _refuse(nodes: int, need: str) -> None:
    raise InputError(f"{nodes} node processes need {need}. {ALTERNATIVES}")


def _free_mb() -> int:
    free = psutil.virtual_memory().available
    for limit in ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"):
        with contextlib.suppress(OSError, ValueError):  # not in a container, or no limit
            free = min(free, int(Path(limit).read_text()))
    return free // 2**20
