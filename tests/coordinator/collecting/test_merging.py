"""Changes that arrive while one is being solved."""

from concurrent.futures import ThreadPoolExecutor

from coordinator.storage import changes
from coordinator.storage.folder import RunFolder
from dpda.running.steering import apply, successor
from tests.conftest import eventually
from tests.networks import audit, scenario_of
from tests.simulation import Simulation


def line(capacity):
    links, flows = [("a", "b", capacity), ("b", "c", 99)], [("a", "c", {"type": "log"})]
    return scenario_of(links, flows, impairment={"delay": 0.005})


def test_a_steady_stream_is_merged_and_still_gives_results(tmp_path):
    network = Simulation(line(1), tmp_path)
    network.settle()
    folder = network.collector.folder
    for revision in range(2, 42):  # a solve takes about ten times as long as these intervals
        changes.request(folder, successor(changes.newest(folder), line(revision)))
        network.collector.take_requested_change()
        network.wait(0.1)
    during = [result.revision for result in network.published()]
    network.settle()
    network.collector.take_requested_change()

    assert 3 <= len(during) <= 20
    assert network.settle().revision == 41
    for result in network.published():
        audit(line(result.revision), result)


def test_a_stalled_network_takes_the_next_change(tmp_path):
    network = Simulation(line(1), tmp_path)
    network.settle()
    network.apply(line(2))
    for node in "abc":
        network.pause(node)
    changes.request(network.collector.folder, successor(network.collector.network, line(3)))
    assert not network.collector.take_requested_change()
    network.wait(2 * network.collector.network.settings.write_off)
    assert network.collector.take_requested_change()


def test_a_change_that_alters_no_plan_costs_no_round(tmp_path):
    network = Simulation(line(1), tmp_path)
    before = network.settle()
    network.apply(line(1))
    after = network.settle()
    assert (after.revision, after.rounds, after.flows) == (2, 0, before.flows)


def test_applies_at_the_same_time_all_get_an_answer(start_run):
    run = start_run(line(1), "--keep-running", "--web", "off")
    eventually(lambda: run.status()["state"] == "idle")
    with ThreadPoolExecutor(6) as pool:
        results = list(pool.map(lambda n: apply(line(n), RunFolder(run.folder), 60), range(2, 8)))
    revisions = {result.revision for result in results}
    assert max(revisions) == 7
    assert len(revisions) < 6
