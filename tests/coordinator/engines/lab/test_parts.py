"""What can be tried without a kernel."""

import json
import shutil

import msgspec
import pytest

import dpda
from coordinator.collecting.meter import Meter
from coordinator.engines.lab.namespaces import Entrances
from coordinator.storage.folder import RunFolder
from coordinator.storage.network import Network
from dpda.report.run import Run
from dpda.running.addressing import with_packets
from dpda.running.plans import settings_for, split
from dpda.running.steering import successor
from dpda.scenario import parse
from dpda.traffic.measurement import Measurement
from node_daemon.model.reports import Counters
from node_daemon.process.config import NodeConfig, read_record
from node_daemon.process.kernel import tools
from tests.coordinator.deploy.support import ROOT, invoke
from tests.coordinator.engines.lab.support import (
    EAST,
    LOCAL,
    NORTH,
    SOUTH,
    WEST,
    WIDE,
    diamond,
    flow,
    ladder,
    link,
)

STORED = ROOT / "tests" / "stored" / "lab-version-1"


def scenario_of(fields):
    return parse(json.dumps(fields), "test")


def carrying(fields, rate_scale=None):
    scenario = scenario_of(fields)
    return with_packets(split(scenario, settings_for(scenario)), rate_scale)


def test_a_new_flow_changes_only_its_sources_addresses():
    running, changed = carrying(diamond()), diamond()
    changed["flows"][:1] = [flow("a first", WEST, SOUTH, ladder(1))]  # in place of WIDE
    after = successor(running, scenario_of(changed))
    assert [n for n in after.plans if after.addressing(n) != running.addressing(n)] == [WEST]
    assert after.book.ports["a first"] not in running.book.ports.values()


def fan(middles):
    """A class for each of these ways from s to d."""
    links = [link(end, f"m{n}", 1) for n in range(200) for end in "sd"]
    routes = {f"f{n}": {"s": [f"m{n}"], f"m{n}": ["d"]} for n in middles}
    flows = [flow(name, "s", "d", ladder(1), next_hops=hops) for name, hops in routes.items()]
    return {"links": links, "flows": flows}


def test_classes_keep_their_tags_and_new_ones_get_others():
    running = carrying(fan(range(100)))
    before = running.book.given
    after = successor(running, scenario_of(fan(range(50, 150)))).book.given
    assert all(after.get(name, label) == label for name, label in before.items())
    assert len({*before.values(), *after.values()}) == 150


def test_more_flows_than_ports_are_refused():
    network = carrying(diamond())
    with pytest.raises(dpda.InputError, match="22,768 flows need a port each"):
        with_packets(msgspec.structs.replace(network, flows=tuple(map(str, range(22_768)))))


def test_a_change_of_unit_is_refused():
    with pytest.raises(dpda.InputError, match="keeps its own, Mbit/s"):
        successor(carrying(diamond()), scenario_of(diamond() | {"unit": "kbit/s"}))


def test_the_meter_gives_rates_in_the_scenarios_unit():
    network, meter = carrying(diamond(), rate_scale=0.5), Meter()
    port, from_north = str(network.book.ports[WIDE]), f"to{network.book.numbers[NORTH]}"
    for time, count in ((10, 0), (11, 1000), (13, 501_000), (13, 501_000)):
        meter.read(EAST, Counters(time, {}, {port: count}, {}, {from_north: count // 2}))
    flows = meter.flows(network)
    assert (flows[WIDE].delivered.bytes, flows[WIDE].delivered.rate) == (501_000, 4)
    assert flows[LOCAL].delivered.rate == 0
    carried = {(each.tail, each.head): each.carried.rate for each in meter.links(network)}
    assert {ends: rate for ends, rate in carried.items() if rate} == {(NORTH, EAST): 2}


@pytest.mark.parametrize(
    ("options", "said"),
    [
        (["--rate-scale", "2"], "add --engine lab"),
        (["--engine", "memory", "--split", "hash"], "add --engine lab"),
        (["--engine", "lab", "--rate-scale", "0"], "not a positive, finite number"),
        (["--engine", "lab", "--rate-scale", "nan"], "not a positive, finite number"),
        (["--engine", "lab", "--rate-scale", "1e-9"], "between 1 kbit/s and 1 Tbit/s"),
    ],
)
def test_bad_options_are_refused_before_anything_starts(options, said, tmp_path):
    done = invoke("run", "campus", "--out", tmp_path / "run", *options)
    assert (done.exit_code, said in done.output) == (2, True)
    assert not (tmp_path / "run").exists()


def test_missing_programs_are_named_with_their_packages(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setattr(tools, "SYSTEM_FOLDERS", ())
    done = invoke("run", "campus", "--engine", "lab", "--out", tmp_path / "run")
    assert done.exit_code == 1
    assert "`tc` is not installed; on Debian: apt-get install iproute2" in done.output
    assert "apt-get install nftables" in done.output
    assert not (tmp_path / "run").exists()


@pytest.mark.parametrize("command", ["exec a -- true", "link a b down", "traffic"])
def test_the_commands_need_a_running_lab(command):
    name, *rest = command.split()
    plain = ROOT / "tests" / "stored" / "version-1" / "run"
    for folder, said in ((plain, "carries no packets"), (STORED / "run", "is not running")):
        done = invoke(name, folder, *rest)
        assert (done.exit_code, said in done.output) == (2, True)


def test_stored_files_open():
    folder = RunFolder(STORED / "run")
    network = read_record(folder.network, Network)
    assert folder.read_state().flows[WIDE].port == network.book.ports[WIDE]
    assert read_record(STORED / "node.json", NodeConfig).addressing == network.addressing(WEST)
    assert read_record(STORED / "lab.json", Entrances).descriptors.keys() == network.plans.keys()
    assert read_record(folder.traffic, Measurement).flows[WIDE].got_allocation


def test_the_report_leaves_out_a_measurement_of_another_allocation(tmp_path):
    folder = RunFolder(shutil.copytree(STORED / "run", tmp_path / "run"))
    run = Run(folder)
    assert run.traffic.flows[LOCAL].allocated == 3
    lowered = run.result.flows | {LOCAL: msgspec.structs.replace(run.result.flows[LOCAL], rate=0)}
    folder.result.write_text(msgspec.structs.replace(run.result, flows=lowered).to_json())
    assert Run(folder).traffic is None
