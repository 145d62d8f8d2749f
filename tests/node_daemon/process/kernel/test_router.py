"""A router alone in a namespace, as an ordinary user has it."""

import json
import os
import shutil
import subprocess
import sys

import pytest

from tests.coordinator.deploy.support import DPDA, ROOT
from tests.coordinator.engines.lab.support import DIAMOND_RATES, EAST, diamond, lab
from tests.stalls import assert_throughput

pytestmark = pytest.mark.lab


def in_user_namespace(trial, environment=os.environ):
    command = [shutil.which("unshare"), "--map-root-user", "--net", sys.executable, "-m"]
    command += ["tests.node_daemon.process.kernel.trials", trial]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, env=environment)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def pretending(program, script, tmp_path):
    """A PATH on which `program` runs this shell script first. $real is the true one."""
    (tmp_path / program).write_text(f"#!/bin/sh\nreal={shutil.which(program)}\n{script}\n")
    (tmp_path / program).chmod(0o755)
    return f"{tmp_path}:{os.environ['PATH']}"


def test_as_many_flows_as_there_are_ports_load_and_a_change_touches_only_its_own(kernel):
    found = in_user_namespace("many_flows")
    assert (found["ports"], found["offered"]) == (22_767, {"10001": 128, "32767": 128})
    assert found["passed"] == found["offered"]
    assert found["lines"] == {"same": 0, "one rate": 5, "one more flow": 5, "one split": 5}


def test_thousands_of_matches_classes_and_prefixes_load(kernel):
    found = in_user_namespace("many_of_the_rest")
    assert found["offered"] == found["passed"] == {"10001": 128, "14000": 128}


def test_counters_are_read_from_an_nft_that_lists_sets_without_their_elements(kernel, tmp_path):
    script = 'case "$*" in *"list sets"*) exec $real --terse "$@";; esac; exec $real "$@"'
    path = pretending("nft", script, tmp_path)
    assert in_user_namespace("one_flow", os.environ | {"PATH": path})["offered"] == {"10001": 128}


def test_a_kernel_without_ipv6_carries_ipv4(kernel, tmp_path):
    refuse = 'echo "RTNETLINK answers: Address family not supported by protocol" >&2; exit 2'
    script = f"""
        case "$*" in *-batch*) lines=$(cat);; esac
        case "$* $lines" in -6*|*addrgenmode*) {refuse};; esac
        echo "$lines" | exec $real "$@"
    """
    path = pretending("ip", script, tmp_path)
    dpda = ["env", f"PATH={path}", *DPDA]
    scenario = diamond() | {"nodes": {EAST: {"prefixes": ["10.2.0.0/24", "2001:db8:2::/48"]}}}
    with lab(scenario, tmp_path / "run", dpda=dpda) as network:
        assert_throughput(network.delivered, pytest.approx(DIAMOND_RATES, rel=0.02))
    assert "IPv6 is not forwarded here" in (network.folder / "logs.jsonl").read_text()
