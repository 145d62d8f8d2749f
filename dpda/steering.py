"""Changing a running network, through its run folder."""

import fcntl
import time
from typing import TextIO

import msgspec

from coordinator.folder import LOOK_EVERY, RunFolder, write_atomically
from coordinator.network import Network
from coordinator.result import Result
from dpda.errors import InputError, RunError
from dpda.scenario import Scenario, parse
from dpda.split import split
from node_daemon.model.plan import Plan
from node_daemon.process.config import read_record


def apply(scenario: Scenario, folder: RunFolder, timeout: float | None = None) -> Result:
    """Hand the collector a new scenario, and wait for the nodes' answer to it."""
    _require_live(folder)
    deadline = time.monotonic() + (timeout or float("inf"))
    with (folder.control / "apply.lock").open("a") as lock:
        while not _try_lock(lock):  # one change at a time
            if time.monotonic() > deadline:
                raise RunError(f"{folder.path}: another change is still being applied")
            time.sleep(LOOK_EVERY)
        pending = folder.next_network if folder.next_network.exists() else folder.network
        changed = successor(read_record(pending, Network), scenario)
        write_atomically(folder.next_network, msgspec.json.encode(changed))
        while True:
            live, state = folder.is_live(), folder.read_state()
            if state.revision == changed.revision and (state.state == "idle" or not live):
                result = Result.load(folder.result)
                if result.revision == changed.revision:
                    return result
            if not live:
                folder.next_network.unlink(missing_ok=True)
                taken = read_record(folder.network, Network).revision == changed.revision
                raise RunError(
                    f"{folder.path}: the collector stopped before it had a new result; "
                    + ("the change stands if it starts again" if taken else "nothing was changed")
                )
            if time.monotonic() > deadline:
                raise RunError(f"{folder.path}: no new result yet; the nodes are still working")
            time.sleep(LOOK_EVERY)


def _try_lock(file: TextIO) -> bool:
    try:
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        return False
    return True


def successor(running: Network, scenario: Scenario) -> Network:
    """The next revision of a running network."""
    if new := [node for node in scenario.node_names if node not in running.plans]:
        raise InputError(
            f"{scenario.name}: needs a new node: {', '.join(map(repr, new))}. "
            "A change starts no process, so nothing was changed; start a new run."
        )
    if scenario.impairment is None:  # it may have been given as an option of the run
        impairment = parse(running.scenario, running.name).impairment
        scenario = scenario.model_copy(update={"impairment": impairment})
    changed = split(scenario, running.settings)
    # A node that the scenario no longer names stays up with no links, and may be named again.
    plans = {
        node: changed.plans.get(node, Plan(node, settings=running.settings))
        for node in running.plans
    }
    return msgspec.structs.replace(changed, plans=plans, revision=running.revision + 1)


def _require_live(folder: RunFolder) -> None:
    if folder.is_live():
        return
    if folder.status.exists() and not folder.read_state().ended:
        raise InputError(f"{folder.path}: is not running: its collector is away; start that first")
    raise InputError(f"{folder.path}: is not running; start it with --keep-running")
