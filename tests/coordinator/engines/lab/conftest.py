import os

import pytest

from coordinator.engines.lab.requirements import check_machine
from dpda.running.plans import settings_for, split
from dpda.scenario import load
from node_daemon.process.kernel.tools import KernelError, search_path
from tests.needs import lacking, require_program

PROGRAMS = {"iperf3": "iperf3", "ping": "iputils-ping", "curl": "curl", "traceroute": "traceroute"}


@pytest.fixture(scope="session")
def kernel():
    """A machine that can hold a lab, and the programs that we try it with."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setitem(os.environ, "PATH", search_path())
        for program, package in PROGRAMS.items():
            require_program(program, package)
        campus = load("campus")  # it has a shared link
        try:
            check_machine(split(campus, settings_for(campus)))
        except KernelError as error:
            lacking(str(error))
        yield
