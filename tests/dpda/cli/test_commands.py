"""`run`, `status`, `logs` and `stop`, as a user meets them."""

import json
import resource

import pytest
from click.testing import CliRunner

from dpda.cli import MODULES, cli
from dpda.running import resources as machine
from dpda.scenario import dump
from tests.conftest import run_dpda
from tests.networks import ladder, scenario_of

VIDEO = ladder([1, 2], [1, 3])


@pytest.fixture
def invoke(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda *arguments: CliRunner().invoke(cli, arguments, catch_exceptions=False)


@pytest.fixture
def run(invoke, tmp_path):
    def run(scenario, *options):
        (tmp_path / "net.yaml").write_text(dump(scenario))
        return invoke("run", "net.yaml", "--engine", "memory", "--web", "off", *options)

    return run


def pair(name="a", **flow):
    return scenario_of([(name, "b", 2)], [(name, "b", VIDEO, flow)])


@pytest.mark.parametrize("command", MODULES)
def test_every_command_has_help(invoke, command):
    assert invoke(command, "--help").exit_code == 0


def test_json_goes_to_standard_output_and_each_run_gets_a_folder(run, tmp_path):
    outputs = [run(pair(), "--json") for _ in range(2)]
    folders = sorted((tmp_path / "runs").iterdir())
    for output, folder in zip(outputs, folders, strict=True):
        assert output.exit_code == 0
        assert json.loads(output.stdout) == json.loads((folder / "result.json").read_text())
        names = {"result.json", "scenario.yaml", "metrics.jsonl", "logs.jsonl", "report.html"}
        assert names <= {path.name for path in folder.iterdir()}
    record = json.loads(outputs[0].stdout)
    assert record["flows"] == {
        "f0": {
            "rate": 2,
            "utility": 3,
            "hops": [{"from": "a", "to": "b", "rate": 2}],
            "class": "b",
            "path_length": 1,
            "shortest_length": 1,
        }
    }
    assert record["forwarding"] == {"b": {"destination": "b", "splits": {"a": {"b": 1}}}}


def test_infeasible_exits_3_and_says_why(run):
    done = run(pair(min_rate=2.5, max_rate=3))
    assert done.exit_code == 3
    assert "The guarantees of f0 exceed a -> b." in done.stdout


def test_a_time_limit_exits_3(invoke):
    done = invoke("run", "geant", "--engine", "memory", "--timeout", "1ms", "--json")
    record = json.loads(done.stdout)
    assert (done.exit_code, record["status"], record["utility"]) == (3, "time_limit", None)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--method", "dpda"], "--method fast"),
        (["--tol", "nan"], "tol"),
        (["--loss", "2"], "--loss"),
        (["--delay", "soon"], "--delay"),
        (["--timeout", "0"], "--timeout"),
        (["--out", "net.yaml"], "is a file"),
    ],
)
def test_bad_options_exit_2_before_anything_starts(run, tmp_path, options, cause):
    done = run(pair(), *options)
    assert done.exit_code == 2
    assert cause in done.stderr
    assert not (tmp_path / "runs").exists()


def test_status_and_logs_read_a_finished_run(run, invoke):
    name = "[bold]x[/] =1+1"
    assert name in run(scenario_of([(name, "b", 1.5)], [(name, "b", VIDEO)]), "--out", "out").stdout
    status = json.loads(invoke("status", "out", "--json").stdout)
    assert (status["state"], status["nodes"]["b"]["state"]) == ("converged", "finished")
    assert name in invoke("status", "out").stdout

    lines = invoke("logs", "out", "--follow", "--node", name).stdout.splitlines()
    assert lines and all(f" {name} round " in line for line in lines)
    assert invoke("logs", "out", "--level", "ERROR").stdout == ""
    assert "did you mean 'b'" in invoke("logs", "out", "--node", "bb").stderr
    assert invoke("stop", "out").stdout == "converged\n"
    assert "is not running" in invoke("apply", "net.yaml", "--run", "out").stderr


@pytest.mark.parametrize("command", ["status", "logs", "stop"])
def test_a_folder_that_holds_no_run(invoke, command):
    done = invoke(command, "nowhere")
    assert (done.exit_code, "nowhere: not a run folder" in done.stderr) == (2, True)


def test_too_little_memory_is_said_before_any_process_starts(invoke, monkeypatch):
    monkeypatch.setattr(machine, "_free_mb", lambda: 100)
    done = invoke("run", "paper")
    assert done.exit_code == 2
    assert "24 node processes need about" in done.stderr and "--engine memory" in done.stderr


def test_too_few_files_is_said_before_any_process_starts(tmp_path):
    def limit():
        resource.setrlimit(resource.RLIMIT_NOFILE, (64, 64))

    done = run_dpda("run", "paper", cwd=tmp_path, preexec_fn=limit)
    assert (done.returncode, "ulimit -n" in done.stderr) == (2, True)
