"""The rules by which processes are started again, and ended."""

import signal
import subprocess
import time

import pytest

from coordinator.engines import supervisor as rules
from coordinator.engines.supervisor import CannotRun, Service, Supervisor

KILLED = "kill -KILL $$"


def supervise(*lives, restart=True):
    """Each start runs the next script. Gives the log, and the status of a process given up."""
    scripts, log = list(lives), []
    supervisor = Supervisor(lambda *line: log.append(line), restart)
    supervisor.start(
        Service(
            "a", lambda: subprocess.Popen(["sh", "-c", scripts.pop(0)]), last_words=lambda: "no"
        )
    )
    status = None
    try:
        while supervisor.running:
            time.sleep(0.002)
            supervisor.check()
    except CannotRun as failure:
        status = failure.status
    assert scripts == []
    return log, status


def test_a_killed_process_is_started_again_until_it_finishes():
    log, status = supervise(*[KILLED] * 4, "exit 143", "exit 0")
    assert status is None
    assert log == [("warning", f"a was ended by signal {number}") for number in (9, 9, 9, 9, 15)]


def test_the_third_failure_in_a_row_is_the_last():
    log, status = supervise("exit 1", KILLED, "exit 1", "exit 5")
    assert (log[-1], status) == (("error", "a exited with status 5: no"), 5)


def test_bad_input_is_not_tried_again():
    assert supervise("exit 2")[1] == 2


def test_failures_are_forgotten_after_a_steady_run(monkeypatch):
    monkeypatch.setattr(rules, "STEADY", 0)
    assert supervise(*["exit 1"] * 5, "exit 0")[1] is None


def test_a_killed_process_may_be_left_dead():
    assert supervise(KILLED, restart=False)[1] is None


@pytest.mark.parametrize(
    ("trap", "grace", "status"), [("exit 7", 60, 7), ("", 0.05, -signal.SIGKILL)]
)
def test_a_paused_process_is_asked_to_exit_and_then_killed(trap, grace, status):
    script = f"trap '{trap}' TERM; echo; while :; do sleep 0.01; done"
    with subprocess.Popen(["sh", "-c", script], stdout=subprocess.PIPE) as process:
        supervisor = Supervisor(print)
        supervisor.start(Service("a", lambda: process, grace))
        process.stdout.readline()
        process.send_signal(signal.SIGSTOP)
        supervisor.end()
        assert (process.returncode, supervisor.running) == (status, [])
