"""Imports run one way, and a node's stay small."""

import ast
import functools
import re
import subprocess
import sys
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
TESTS = sorted((ROOT / "tests").rglob("test_*.py"))
PACKAGES = ["node_daemon", "coordinator", "dpda"]
LAYERS = {  # lowest first
    "node_daemon": ["model", "agreement", "routing", "solve", "core", "process"],
    "coordinator": ["storage", "collecting", "engines", "deploy"],
}


@functools.cache
def modules():
    paths = (path for package in PACKAGES for path in (ROOT / package).rglob("*.py"))
    return {
        ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
        for path in paths
    }


@functools.cache
def imports_of(module):
    """Wherever they stand: at the top, in a function, or only for type checking."""
    names = set()
    for node in ast.walk(ast.parse(modules()[module].read_text())):
        if isinstance(node, ast.Import):
            names.update(alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, f"{module} has a relative import"
            inside = (f"{node.module}.{alias.name}" for alias in node.names)
            names.update(name if name in modules() else node.module for name in inside)
    return names


def within(name, *packages):
    return any(f"{name}.".startswith(f"{package}.") for package in packages)


def imported_by(package):
    assert package in modules()
    return {name for module in modules() if within(module, package) for name in imports_of(module)}


@pytest.mark.parametrize("package", LAYERS)
def test_every_folder_is_a_layer(package):
    parts = {module.split(".")[1] for module in modules() if module.startswith(f"{package}.")}
    assert parts - {"__main__"} == set(LAYERS[package])


@pytest.mark.parametrize(
    ("package", "layer"), [(package, layer) for package in LAYERS for layer in LAYERS[package][:-1]]
)
def test_a_layer_imports_none_above_it(package, layer):
    layers = LAYERS[package]
    above = [f"{package}.{name}" for name in layers[layers.index(layer) + 1 :]]
    assert [name for name in imported_by(f"{package}.{layer}") if within(name, *above)] == []


def test_no_modules_import_each_other_in_a_circle():
    TopologicalSorter({module: imports_of(module) for module in modules()}).prepare()


def test_a_node_imports_only_its_own_few_libraries():
    outside = {name.partition(".")[0] for name in imported_by("node_daemon")}
    allowed = {"node_daemon", "numpy", "zmq", "msgpack", "msgspec", "h11", "scs", "scipy"}
    assert outside - sys.stdlib_module_names <= allowed


def test_the_coordinator_knows_neither_the_front_door_nor_the_mathematics():
    mathematics = [f"node_daemon.{layer}" for layer in ("routing", "solve", "core.node")]
    assert set(mathematics) <= modules().keys()
    barred = {
        (module, name)
        for module in modules()
        for name in imports_of(module)
        if within(module, "coordinator") and within(name, "dpda", "cvxpy", "numpy", *mathematics)
    }
    # The memory engine is where the nodes run.
    assert barred == {
        ("coordinator.engines.memory", "node_daemon.core.node"),
        ("coordinator.engines.memory", "node_daemon.solve.memory"),
    }


def test_the_tests_folders_mirror_the_source():
    folders = {path.parent.relative_to(ROOT / "tests") for path in TESTS}
    assert [folder for folder in folders if not (ROOT / folder).is_dir()] == []


def test_no_test_imports_from_another():
    pattern = re.compile(r"^\s*(from|import) tests\b.*[. ]test_", re.MULTILINE)
    assert [path.name for path in TESTS if pattern.search(path.read_text())] == []


@pytest.mark.parametrize("package", PACKAGES)
def test_nothing_is_pickled(package):
    assert not imported_by(package) & {"pickle", "marshal", "shelve"}


def test_dpda_node_loads_neither_the_command_line_nor_a_solver(tmp_path):
    command = [sys.executable, "-X", "importtime", "-m", "dpda", "node", tmp_path / "none.json"]
    done = subprocess.run(command, capture_output=True, text=True)
    loaded = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert done.returncode == 2
    assert "node_daemon.process.daemon" in loaded
    assert not loaded & {"click", "rich", "pydantic", "networkx", "cvxpy", "scs", "scipy"}
