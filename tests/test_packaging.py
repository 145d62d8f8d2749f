"""The wheel holds all that a run needs, and the documented example works."""

import doctest
import os
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import dpda

ROOT = Path(__file__).parent.parent


def test_a_built_package_runs_outside_the_checkout(tmp_path):
    source, installed = tmp_path / "source", tmp_path / "installed"
    for package in ("dpda", "coordinator", "node_daemon", "configs"):
        shutil.copytree(ROOT / package, source / package)
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, source)
    install = ["install", "--quiet", "--no-deps", "--no-build-isolation", "--target", installed]
    subprocess.run([sys.executable, "-m", "pip", *install, source], check=True)

    # -S leaves out the editable install, and the path brings the libraries back.
    libraries = [entry for entry in sys.path if entry.endswith("site-packages")]
    path = os.pathsep.join([str(installed), *libraries])
    command = [sys.executable, "-S", installed / "bin" / "dpda", "run", "campus", "--out", "out"]
    subprocess.run(command, cwd=tmp_path, env={**os.environ, "PYTHONPATH": path}, check=True)
    assert dpda.Result.load(tmp_path / "out").status == "converged"
    assert "campus" in (tmp_path / "out" / "report.html").read_text()


@pytest.mark.parametrize(
    ("command", "status", "said"),
    [
        ("run campus --engine memory --recovery-rounds 0", 0, "campus: converged"),
        ("--help", 0, "reference"),
        ("reference campus", 1, "error: this needs cvxpy, which is not installed; run `make"),
    ],
)
def test_without_the_libraries_that_the_demo_leaves_out(tmp_path, command, status, said):
    left_out = runpy.run_path(ROOT / "scripts" / "image_requirements.py")["LEFT_OUT"]
    hide = f"import sys; sys.modules.update(dict.fromkeys({left_out}))"
    code = f"{hide}; from dpda.__main__ import main; main()"
    done = subprocess.run(
        [sys.executable, "-c", code, *command.split()], cwd=tmp_path, capture_output=True, text=True
    )
    assert done.returncode == status
    assert said in done.stdout + done.stderr and "Traceback" not in done.stderr


def test_uv_is_given_pips_settings_or_is_not_used(tmp_path, monkeypatch):
    script = runpy.run_path(ROOT / "scripts" / "uv_install.py")
    (tmp_path / "pip.conf").write_text(
        "[global]\nindex-url = https://a.example\ncert = /ca.pem\nconstraint = old.txt\n"
        "[install]\nindex-url = https://b.example\nfind-links =\n  /one\n  /two\n"
    )
    for name in [name for name in os.environ if name.startswith("PIP_")]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("PIP_CONFIG_FILE", str(tmp_path / "pip.conf"))
    monkeypatch.setenv("PIP_CONSTRAINT", "pins.txt")
    settings = script["pip_settings"]()
    ours = {name: settings[name] for name in ("index-url", "cert", "constraint", "find-links")}
    assert script["uv_variables"](ours) == {
        "UV_INDEX_STRATEGY": "unsafe-best-match",
        "UV_DEFAULT_INDEX": "https://b.example",
        "SSL_CERT_FILE": "/ca.pem",
        "UV_CONSTRAINT": "pins.txt",
        "UV_FIND_LINKS": "/one,/two",
    }
    assert script["uv_variables"](ours | {"only-binary": ":all:"}) is None


def test_the_python_page_runs_as_printed():
    outcome = doctest.testfile(str(ROOT / "docs" / "python.md"), module_relative=False)
    assert (outcome.failed, outcome.attempted > 5) == (0, True)
