"""What `dpda deploy` writes. Nothing is started here."""

import configparser
import itertools
import json
import os
import re
import shutil
import stat
import subprocess
from ipaddress import IPv4Network
from pathlib import Path

import pytest
import yaml

import dpda
from coordinator.deploy import compose, stack
from coordinator.deploy.document import Interpolated, render
from coordinator.deploy.names import LENGTH, distinct_slugs
from coordinator.deploy.placement import spread
from coordinator.storage.config import CollectorConfig
from node_daemon.process.config import Keyring, NodeConfig, read_record
from tests.coordinator.deploy.support import (
    EAST,
    NORTH,
    ROOT,
    SOUTH,
    SPUR,
    WEST,
    deploy,
    invoke,
    line,
    ring,
    saved,
)

COMMITTED = "compose paper --out {} --build . --web-port 8470"


def contents(folder: Path) -> dict[str, bytes]:
    files = (path for path in folder.rglob("*") if path.is_file())
    return {str(path.relative_to(folder)): path.read_bytes() for path in files}


def test_the_committed_files_are_the_generators(tmp_path: Path) -> None:
    deploy(*(word.format(tmp_path) for word in COMMITTED.split()))
    written = contents(tmp_path)
    stale = [name for name, content in written.items() if (ROOT / name).read_bytes() != content]
    assert not stale, f"run: dpda deploy {COMMITTED.format('.')} --force"
    assert written.keys() == {"docker-compose.yml", "deploy/collector.json"}
    # Compose 1 refuses the first, and Compose 2 warns of the second.
    assert not {"name", "version"} & yaml.safe_load(written["docker-compose.yml"]).keys()


def test_slugs_are_valid_and_distinct_in_any_order() -> None:
    short = itertools.product(["", *"aAáß 1-_.東"], repeat=3)
    names = sorted({"a" * repeats + "".join(end) for end in short for repeats in (0, LENGTH - 2)})
    slugs = distinct_slugs(names, "node")
    assert len(set(slugs.values())) == len(names)
    assert slugs == distinct_slugs(names[::-1], "node")
    for each in slugs.values():
        assert re.fullmatch(r"[a-z]([a-z0-9-]*[a-z0-9])?", each)
        assert len(each) <= LENGTH


def test_slugs_stay_readable() -> None:
    names = ["São Paulo", "b1", "B1", "7", "collector", "localhost", "x" * 99, "x" * 98]
    slugs = distinct_slugs(names, "node")
    assert [slugs[name] for name in ("São Paulo", "b1", "7", "collector", "localhost")] == [
        *("sao-paulo", "b1", "node-7", "node-collector", "node-localhost")
    ]
    assert slugs["B1"].startswith("b1-")
    # A node may have the very name that another's clash was settled with.
    assert len(set(distinct_slugs([*names, slugs["B1"]], "node").values())) == len(names) + 1


@pytest.mark.parametrize(
    "text", ["$HOME", "${x:?}", "a\nb: c", "'\"\\", "no", "1e3", "y", "*a", "é"]
)
def test_text_stays_text(text: str) -> None:
    written = render({"label": text, "port": Interpolated("${PORT}")}, "a\nheader").decode()
    assert yaml.safe_load(written) == {"label": text.replace("$", "$$"), "port": "${PORT}"}
    assert re.search(r"label: ['\"]", written)


def test_two_compose_deployments_take_different_ports(ring_file: Path, tmp_path: Path) -> None:
    ports = set()
    for name in "abc":
        deploy("compose", ring_file, "--out", tmp_path / name)
        document = yaml.safe_load((tmp_path / name / "docker-compose.yml").read_text())
        ports.update(document["services"]["collector"]["ports"])
    assert len(ports) > 1
    assert all(port.startswith("127.0.0.1:") for port in ports)


def test_options_reach_the_collector(ring_file: Path, tmp_path: Path) -> None:
    options = "--keep-running", "--timeout", "90", "--tol", "0.01", "--loss", "5%"
    deploy("compose", ring_file, "--out", tmp_path, *options)
    config = read_record(tmp_path / "deploy" / "collector.json", CollectorConfig)
    assert (config.keep_running, config.timeout, config.network.settings.tol) == (True, 90, 0.01)
    assert config.network.plans[WEST].links[0].impairment.loss == 0.05


@pytest.mark.parametrize(
    ("options", "seconds"), [([], 600), (["--keep-running"], 86_400), (["--give-up", "90s"], 90)]
)
def test_nodes_are_told_when_to_give_up(
    options: list[str], seconds: int, ring_file: Path, tmp_path: Path
) -> None:
    deploy("hosts", ring_file, "--out", tmp_path, "--hosts", "ash", *options)
    configs = [read_record(path, NodeConfig) for path in tmp_path.glob("ash/nodes/*.json")]
    assert {config.give_up_after for config in configs} == {seconds}


def test_compose_names_the_kernels_limits(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setattr(compose, "ARP_LIMIT", tmp_path / "absent")

    def outcome(nodes: int):
        scenario = saved(line(nodes), tmp_path / "line.json")
        return invoke("deploy", "compose", scenario, "--out", tmp_path / str(nodes))

    assert outcome(256).stderr == ""
    assert "need 1,026 ARP entries, and the kernel allows 1,024" in outcome(257).stderr
    refused = outcome(1023)
    assert refused.exit_code == 2
    assert "has 1,023 nodes, and a Docker bridge holds 1,022" in refused.stderr


@pytest.mark.parametrize("nodes", [2, 111, 112, 250, 1000, 10_000])
def test_a_stacks_network_has_room_for_each_task_and_its_replacement(nodes: int) -> None:
    subnet = stack.overlay_subnet(nodes, None, 0.999) or IPv4Network("10.0.1.0/24")
    assert subnet.subnet_of(IPv4Network("10.0.0.0/8"))
    assert 2 * nodes < subnet.num_addresses <= max(256, 6 * nodes)


def test_keys_that_swarm_would_refuse_are_refused_first(
    ring_file: Path, tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    monkeypatch.setattr(stack, "SECRET_BYTES", 300)
    refused = invoke("deploy", "stack", ring_file, "--out", tmp_path / "out")
    assert "the keys of 5 nodes do not fit in a Swarm secret" in refused.stderr
    assert (refused.exit_code, (tmp_path / "out").exists()) == (2, False)


@pytest.mark.parametrize("place", ["ash/.venv/bin", "my 'venv'/bin", "home/.local/bin", None])
def test_the_start_script_finds_dpda_with_a_services_bare_path(
    place: str | None, ring_file: Path, tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    monkeypatch.setattr("sysconfig.get_path", lambda _: str(tmp_path / "my 'venv'/bin"))
    deploy("hosts", ring_file, "--out", tmp_path, "--hosts", "ash")
    (tmp_path / "bin").mkdir()
    (tmp_path / "bin" / "dirname").symlink_to(shutil.which("dirname"))
    if place:
        (tmp_path / place).mkdir(parents=True)
        (tmp_path / place / "dpda").write_text('#!/bin/sh\necho "$@"\n')
        (tmp_path / place / "dpda").chmod(0o755)
    bare = {"PATH": str(tmp_path / "bin"), "HOME": str(tmp_path / "home")}
    done = subprocess.run([tmp_path / "ash/start.sh"], env=bare, capture_output=True, text=True)
    if place:
        assert (done.returncode, done.stdout) == (0, f"deploy start -- {tmp_path / 'ash'}\n")
    else:
        assert done.returncode == 2
        assert done.stderr.startswith("error: found no dpda command")


def test_the_unit_stops_trying(ring_file: Path, tmp_path: Path) -> None:
    deploy("hosts", ring_file, "--out", tmp_path, "--hosts", "ash")
    unit = configparser.ConfigParser(interpolation=None)
    unit.read(tmp_path.glob("ash/*.service"))
    assert "2" in unit["Service"]["RestartPreventExitStatus"].split()
    # systemd gives up only if the tries fit in the interval, and a try may take a minute.
    tries = unit["Unit"].getint("StartLimitBurst") * (unit["Service"].getint("RestartSec") + 60)
    assert tries < unit["Unit"].getint("StartLimitIntervalSec")


def test_a_bundle_holds_only_its_machines_share(tmp_path: Path) -> None:
    scenario = saved(ring(**{WEST: "rack 1", SPUR: "far.example"}), tmp_path / "ring.json")
    out = tmp_path / "out"
    deploy("hosts", scenario, "--out", out, "--hosts", "rack 1=192.0.2.9,six=2001:db8::1")
    configs = {path: read_record(path, NodeConfig) for path in out.glob("*/nodes/*.json")}
    homes = {config.plan.name: path.parent.parent.name for path, config in configs.items()}
    assert (homes[WEST], homes[SPUR]) == ("rack-1", "far-example")
    assert sorted(homes.values()) == ["far-example", "rack-1", "rack-1", "six", "six"]

    everything = contents(out)
    advertised = read_record(out / "rack-1" / "collector.json", CollectorConfig).addresses
    for path, config in configs.items():
        keyring_path = path.parent / config.keyring
        keyring = read_record(keyring_path, Keyring)
        holders = [name for name, data in everything.items() if keyring.secret.encode() in data]
        assert holders == [str(keyring_path.relative_to(out))]
        assert stat.S_IMODE(keyring_path.stat().st_mode) == 0o600
        neighbours = {link.neighbour for link in config.plan.links}
        assert keyring.public.keys() == neighbours
        assert config.peers == {peer: advertised[peer] for peer in neighbours}
        assert config.collector == "192.0.2.9:7100"
        host, _, port = advertised[config.plan.name].rpartition(":")
        assert config.listen == f"{'[::]' if host == '[2001:db8::1]' else '0.0.0.0'}:{port}"
    assert [path.parent.name for path in out.glob("*/collector.*")] == ["rack-1", "rack-1"]
    assert os.access(out / "six" / "start.sh", os.X_OK)


def test_no_name_reaches_a_script_or_a_unit(ring_file: Path, tmp_path: Path) -> None:
    deploy("hosts", ring_file, "--out", tmp_path, "--hosts", "$(x) %h=192.0.2.9")
    [unit] = (tmp_path / "x-h").glob("*.service")
    assert re.findall(r"[%$].", unit.read_text()) == ["%i"]
    assert "$(x)" not in (tmp_path / "x-h" / "start.sh").read_text()


def test_spreading_is_even_and_keeps_neighbours_together() -> None:
    order = "dbfaech"
    chain = {a: [b for b in order if abs(order.index(a) - order.index(b)) == 1] for a in order}
    placed = spread(chain, {"h": "x"}, ["x", "y", "z"])
    assert placed["h"] == "x"
    assert sorted(map(list(placed.values()).count, "xyz")) == [2, 2, 3]
    ring_of_nine = {str(n): [str((n + 4) % 9), str((n - 4) % 9)] for n in range(9)}
    placed = spread(ring_of_nine, {}, ["x", "y", "z"])
    assert sum(placed[node] != placed[peers[0]] for node, peers in ring_of_nine.items()) == 3


def test_a_stack_has_secrets_and_placement(tmp_path: Path) -> None:
    scenario = saved(ring(**{WEST: "rack1"}), tmp_path / "ring.json")
    deploy("stack", scenario, "--out", tmp_path, "--collector", "hub")
    text = (tmp_path / "stack.yml").read_text()
    document = yaml.safe_load(text)
    constraints, keys = {}, set()
    for name, service in document["services"].items():
        node = service.get("labels", {}).get("dpda.node", f"({name})").replace("$$", "$")
        constraints[node] = service["deploy"].get("placement", {}).get("constraints")
        [secret] = service["secrets"]
        keys.add(
            read_record(tmp_path / document["secrets"][secret["source"]]["file"], Keyring).secret
        )
        assert "ports" not in service
    assert constraints == {
        "(collector)": ["node.hostname == hub"],
        WEST: ["node.hostname == rack1"],
        **dict.fromkeys([NORTH, SOUTH, EAST, SPUR]),
    }
    assert len(keys) == 6
    assert not any(key in text for key in keys)


def test_a_config_too_large_for_swarm_comes_in_parts(
    tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    monkeypatch.setattr(stack, "CONFIG_BYTES", 1000)
    deploy("stack", "paper", "--out", tmp_path)
    document = yaml.safe_load((tmp_path / "stack.yml").read_text())
    mounts = sorted(document["services"]["collector"]["configs"], key=lambda mount: mount["target"])
    parts = [(tmp_path / document["configs"][m["source"]]["file"]).read_bytes() for m in mounts]
    assert max(map(len, parts)) == 1000
    assert json.loads(b"".join(parts))["addresses"].keys() == set(dpda.load("paper").node_names)


@pytest.mark.parametrize(
    ("kind", "mine"),
    [
        (["compose"], "docker-compose.yml"),
        (["stack"], "stack.yml"),
        (["hosts", "--hosts", "ash"], "ash/start.sh"),
    ],
)
def test_a_users_file_is_replaced_only_when_asked(
    kind: list[str], mine: str, ring_file: Path, tmp_path: Path
) -> None:
    out = tmp_path / "out"
    (out / mine).parent.mkdir(parents=True)
    (out / mine).write_text("mine")
    refused = invoke("deploy", *kind, ring_file, "--out", out)
    assert (refused.exit_code, contents(out)) == (2, {mine: b"mine"})
    assert f"{out / mine}: would be overwritten" in refused.stderr
    deploy(*kind, ring_file, "--out", out, "--force")
    assert (out / mine).read_text() != "mine"


def test_a_moved_node_leaves_no_secret_behind(ring_file: Path, tmp_path: Path) -> None:
    deploy("hosts", ring_file, "--out", tmp_path, "--hosts", "ash")
    deploy("hosts", ring_file, "--out", tmp_path, "--hosts", "birch,ash", "--force")
    assert len(list(tmp_path.rglob("*.keys"))) == 6
    assert len(list(tmp_path.glob("*/nodes/*.json"))) == 5
    assert not (tmp_path / "ash" / "collector.json").exists()


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        (["hosts"], "has no host; give it one, or --hosts"),
        (["hosts", "--hosts", "a b"], "--hosts: 'a b' is neither a host name nor an address"),
        (["hosts", "--hosts", "a:7100"], "is neither a host name nor an address"),
        (["hosts", "--hosts", "10.0.0.256"], "is neither a host name nor an address"),
        (["hosts", "--hosts", "a,,b"], "--hosts: '' is neither"),
        (["hosts", "--hosts", "a,a"], "--hosts: 'a' is named twice"),
        (["hosts", "--hosts", "a", "--port", "65533"], "--port: 5 more ports do not fit"),
        (["hosts", "--hosts", "a", "--collector", "a=b"], "names more than one machine"),
        (["hosts", "--hosts", "a", "--web", "80"], "--web: '80' is not of the form HOST:PORT"),
        (["hosts", "--hosts", "a", "--listen", "$x"], "--listen: '$x' is neither"),
        (["compose", "--image", "a}b"], "is not the name of an image"),
        (["stack", "--subnet", "10.9.0.0/28"], "too small for 5 nodes; give a /26"),
        (["stack", "--subnet", "10.9.0.1/24"], "has host bits set"),
        (["stack", "--collector", "a\nb"], "--collector: 'a\\nb' is neither"),
    ],
)
def test_bad_options_write_nothing(
    options: list[str], complaint: str, ring_file: Path, tmp_path: Path
) -> None:
    outcome = invoke("deploy", *options, ring_file, "--out", tmp_path / "out")
    assert outcome.exit_code == 2
    assert complaint in outcome.stderr
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize("kind", [["stack"], ["hosts", "--hosts", "ash"]])
def test_a_bad_host_is_named(kind: list[str], tmp_path: Path) -> None:
    scenario = saved(ring(**{SPUR: "rack 1"}), tmp_path / "ring.json")
    outcome = invoke("deploy", *kind, scenario, "--out", tmp_path / "out")
    assert outcome.exit_code == 2
    assert f"{scenario}: nodes: {SPUR}: host: 'rack 1' is neither" in outcome.stderr


def test_a_file_in_the_folders_place_is_named(ring_file: Path) -> None:
    outcome = invoke("deploy", "compose", ring_file, "--out", ring_file, "--force")
    assert outcome.exit_code == 2
    assert f"{ring_file}: is a file, where a folder must go" in outcome.stderr
