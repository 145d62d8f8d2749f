"""Real processes and sockets."""

import json
import os
import signal

import psutil
import pytest

import dpda
from dpda.running import resources as machine
from dpda.running.plans import split
from dpda.running.steering import successor
from dpda.scenario import dump
from node_daemon.model.plan import Settings
from tests.conftest import eventually, run_dpda
from tests.networks import audit, ladder, random_scenario, scenario_of

VIDEO = ladder([1, 2, 4], [2, 3, 5])
SLOWLY = ("--delay", "8ms", "--web", "off")  # so that there is a middle of the run to act in


def chain(capacity=5, extra_links=()):
    """The root is c, which carries most flows; b only forwards."""
    links = [("a", "b", 6), ("b", "c", capacity), ("c", "d", 6), *extra_links]
    return scenario_of(links, [(a, b, VIDEO) for a, b in ("ad", "ac", "cd")])


def gone(pids):
    def running(pid):
        try:
            return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return False

    return not any(map(running, pids.values()))


@pytest.mark.slow
def test_the_papers_network_runs_as_24_processes_that_speak_only_to_neighbours(start_run):
    scenario, run = dpda.load("paper"), start_run("paper", "--keep-running")
    pids = run.reach(1)
    assert len(set(pids.values())) == 24
    eventually(lambda: run.status()["state"] == "idle", 200)

    owners = {pid: name for name, pid in pids.items()} | {run.process.pid: "collector"}
    sockets = [
        (owners[pid], found)
        for pid in owners
        for found in psutil.Process(pid).net_connections("all")
        if found.raddr
    ]
    at = {(found.laddr, found.raddr): name for name, found in sockets}
    talks = {(name, at[found.raddr, found.laddr]) for name, found in sockets if name != "collector"}
    links = {(link.tail, link.head) for link in scenario.links}
    assert talks == links | {(b, a) for a, b in links} | {(name, "collector") for name in pids}

    assert run_dpda("stop", run.folder).stdout == "converged\n"
    assert run.finish() == 0
    assert gone(pids)
    result = dpda.Result.load(run.folder)
    audit(scenario, result)
    assert result.utility >= 0.997 * 14.964
    assert result.flows == dpda.solve(scenario, engine="memory").flows
    logs = run_dpda("logs", run.folder, "--json").stdout.splitlines()
    assert {json.loads(line)["node"] for line in logs} == {*pids, "(collector)"}


def test_two_runs_at_once_give_the_memory_engines_allocation_despite_loss(start_run):
    scenario = random_scenario(4, nodes=(4, 4), flows=(3, 3))
    runs = [start_run(scenario), start_run(scenario, "--loss", "5%", "--jitter", "2ms")]
    expected = dpda.solve(scenario, engine="memory")
    for run in runs:
        assert run.finish() == 0
        result = dpda.Result.load(run.folder)
        assert (result.flows, result.rounds) == (expected.flows, expected.rounds)


@pytest.mark.parametrize("victim", ["b", "c"], ids=["forwarder", "root"])
def test_a_killed_node_is_restarted_and_rejoins(start_run, victim):
    run = start_run(chain(), *SLOWLY)
    pids = run.reach(10)
    os.kill(pids[victim], signal.SIGKILL)
    assert run.finish() == 0
    result = dpda.Result.load(run.folder)
    audit(chain(), result)
    assert result.utility == dpda.solve(chain(), engine="memory").utility
    assert f"{victim} has restarted" in run_dpda("logs", run.folder, "--level", "warning").stdout


def test_a_stopped_node_is_waited_for(start_run):
    run = start_run(chain(), *SLOWLY, "--write-off", 60)
    pids = run.reach(10)
    os.kill(pids["b"], signal.SIGSTOP)
    eventually(lambda: run.status()["nodes"]["a"]["waiting_for"] == ["b"])
    os.kill(pids["b"], signal.SIGCONT)
    assert run.finish() == 0
    assert dpda.Result.load(run.folder).flows == dpda.solve(chain(), engine="memory").flows


def test_a_node_that_stays_dead_degrades_the_run(start_run):
    run = start_run(chain(), *SLOWLY, "--no-restart", "--write-off", 3)
    os.kill(run.reach(10)["a"], signal.SIGKILL)
    assert run.finish() == 3
    result = dpda.Result.load(run.folder)
    assert (result.status, result.lost_nodes) == ("degraded", ["a"])
    assert result.rates == {"f0": 0, "f1": 0, "f2": 4}


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_ends_the_run_with_its_best_allocation(start_run, number):
    run = start_run(chain(), *SLOWLY, "--delay", "30ms")
    # Putting the first allocation into force takes a few rounds more.
    pids = run.reach(dpda.solve(chain(), engine="memory").first_allocation_rounds + 15)
    run.process.send_signal(number)
    assert run.finish() == 3
    result = dpda.Result.load(run.folder)
    assert result.status == "interrupted"
    audit(chain(), result)
    assert gone(pids)


def test_no_node_outlives_a_killed_launcher(start_run):
    run = start_run(chain(), "--keep-running")
    pids = run.reach(1)
    os.kill(pids["a"], signal.SIGSTOP)
    run.process.kill()
    eventually(lambda: gone(pids), 20)
    assert json.loads(run_dpda("status", run.folder, "--json").stdout)["state"] == "away"


def test_apply_starts_a_new_node_which_is_then_restarted_like_any_other(start_run, tmp_path):
    run = start_run(chain(), "--keep-running", "--web", "off")
    pids = run.reach(1)
    wider = chain(capacity=1, extra_links=[("a", "z", 4), ("z", "c", 4)])
    (tmp_path / "wider.yaml").write_text(dump(wider))
    assert run_dpda("apply", tmp_path / "wider.yaml", "--run", run.folder).returncode == 0
    result = dpda.Result.load(run.folder)
    audit(wider, result)
    assert result.utility == dpda.solve(wider, engine="memory").utility
    grown = run.reach(1)
    assert grown == pids | {"z": grown["z"]}

    os.kill(grown["z"], signal.SIGKILL)
    eventually(lambda: "z has restarted" in (run.folder / "logs.jsonl").read_text())
    grown = eventually(lambda: (now := run.reach(1)) != grown and now)
    run_dpda("stop", run.folder)
    run.finish()
    assert gone(grown)


def test_a_change_is_refused_if_the_machine_has_no_room_for_its_nodes(monkeypatch):
    running = split(chain(), Settings())
    monkeypatch.setattr(machine, "_free_mb", lambda: machine.NODE_MB)
    machine.check_growth(running, successor(running, chain(extra_links=[("a", "y", 1)])))
    with pytest.raises(dpda.InputError, match="about 50 MB of memory"):
        machine.check_growth(running, successor(running, chain(extra_links=[("y", "z", 1)])))


def test_apply_changes_a_running_network_without_a_restart(start_run, tmp_path):
    run = start_run(chain(), "--keep-running")
    pids = run.reach(1)
    eventually(lambda: run.status()["state"] == "idle")
    file = tmp_path / "next.yaml"
    for scenario in (chain(capacity=1), chain(extra_links=[("a", "d", 4)])):
        file.write_text(dump(scenario))
        assert run_dpda("apply", file, "--run", run.folder).returncode == 0
        result = dpda.Result.load(run.folder)
        audit(scenario, result)
        assert result.utility == dpda.solve(scenario, engine="memory").utility

    file.write_text(dump(chain()).replace("capacity", "capacty"))
    refused = run_dpda("apply", file, "--run", run.folder)
    assert (refused.returncode, dpda.Result.load(run.folder).revision) == (2, 3)
    assert run.reach(1) == pids
    assert [dpda.Result.load(old).revision for old in sorted(run.folder.glob("history/*"))] == [
        1,
        2,
    ]
