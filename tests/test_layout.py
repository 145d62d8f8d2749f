"""Imports run one way, and a node's stay small."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent


def imported_by(package):
    names = set()
    for path in (ROOT / package).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.Import):
                names.update(alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                names.add(node.module)
    return names


def test_a_node_imports_only_its_own_few_libraries():
    outside = {name.partition(".")[0] for name in imported_by("node_daemon")}
    allowed = {"node_daemon", "numpy", "zmq", "msgpack", "msgspec", "scs", "scipy"}
    assert outside - sys.stdlib_module_names <= allowed


def test_the_coordinator_knows_neither_the_front_door_nor_the_mathematics():
    barred = ("dpda", "cvxpy", "numpy", "node_daemon.solve.methods", "node_daemon.solve.recovery")
    assert [name for name in imported_by("coordinator") if name.startswith(barred)] == []


@pytest.mark.parametrize("package", ["node_daemon", "coordinator", "dpda"])
def test_nothing_is_pickled(package):
    assert not imported_by(package) & {"pickle", "marshal", "shelve"}


def test_dpda_node_loads_neither_the_command_line_nor_a_solver(tmp_path):
    command = [sys.executable, "-X", "importtime", "-m", "dpda", "node", tmp_path / "none.json"]
    done = subprocess.run(command, capture_output=True, text=True)
    loaded = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert done.returncode == 2
    assert "node_daemon.process.daemon" in loaded
    assert not loaded & {"click", "rich", "pydantic", "networkx", "cvxpy", "scs", "scipy"}
