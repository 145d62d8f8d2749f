"""Changing a running network, through its run folder."""

import fcntl
import time
from typing import TextIO

import msgspec

from coordinator.storage import changes
from coordinator.storage.folder import LOOK_EVERY, RunFolder
from coordinator.storage.network import Network
from coordinator.storage.result import Result
from dpda.errors import InputError, RunError
from dpda.running.addressing import carry_over
from dpda.running.plans import split
from dpda.scenario import Scenario, parse
from node_daemon.model.plan import Plan
from node_daemon.process.config import read_record


def apply(scenario: Scenario, folder: RunFolder, timeout: float | None = None) -> Result:
    """Hand the collector a new scenario, and wait for the answer to it or to a later one."""
    _require_live(folder)
    deadline = time.monotonic() + (timeout or float("inf"))
    with (folder.control / "apply.lock").open("a") as lock:
        while not _try_lock(lock):  # each revision builds on the one before
            if time.monotonic() > deadline:
                raise RunError(f"{folder.path}: another change is still being applied")
            time.sleep(LOOK_EVERY)
        changed = successor(changes.newest(folder), scenario)
        changes.request(folder, changed)
    taken, seen = False, None
    while True:
        live, state = folder.is_live(), folder.read_state()
        if not taken and (state.revision >= changed.revision or not folder.next_network.exists()):
            taken = True
            if _revision(folder) < changed.revision:
                raise InputError(f"{scenario.name}: not applied: {changes.refusal(folder)}")
        # A result is stored before the run turns idle or takes its next revision.
        # Under churn it may do neither, so each status is a reason to look.
        phase = state.revision, state.state == "idle", live, state.churning and state.updated
        if state.revision >= changed.revision and phase != seen and folder.result.exists():
            seen, result = phase, Result.load(folder.result)
            settled = state.state == "idle" or not live or result.revision < state.revision
            if result.revision >= changed.revision and (settled or state.churning):
                return result
        if not live:
            folder.next_network.unlink(missing_ok=True)
            raise RunError(
                f"{folder.path}: the collector stopped before it had a new result; "
                + ("the change stands if it starts again" if taken else "nothing was changed")
            )
        if time.monotonic() > deadline:
            raise RunError(f"{folder.path}: no new result yet; the nodes are still working")
        time.sleep(LOOK_EVERY)


def _revision(folder: RunFolder) -> int:
    return read_record(folder.network, Network).revision


def _try_lock(file: TextIO) -> bool:
    try:
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        return False
    return True


def successor(running: Network, scenario: Scenario) -> Network:
    """The next revision of a running network."""
    before = parse(running.scenario, running.name)
    if scenario.impairment is None:  # it may have been given as an option of the run
        scenario = scenario.model_copy(update={"impairment": before.impairment})
    kept = running.routing_chosen or "routing" not in scenario.model_fields_set
    routing = before.routing if kept else scenario.routing
    settings = msgspec.structs.replace(running.settings, routing=routing)
    changed = split(scenario, settings, running.hops, running.routing_chosen)
    # A node that the scenario no longer names stays up with no links, and may be named again.
    plans = {node: Plan(node, settings=settings, unit=changed.unit) for node in running.plans}
    plans |= changed.plans
    changed = msgspec.structs.replace(changed, plans=plans, revision=running.revision + 1)
    return carry_over(running, changed)


def _require_live(folder: RunFolder) -> None:
    if folder.is_live():
        return
    if folder.status.exists() and not folder.read_state().ended:
        raise InputError(f"{folder.path}: is not running: its collector is away; start that first")
    raise InputError(f"{folder.path}: is not running; start it with --keep-running")
