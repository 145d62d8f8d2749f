"""A running network as an application meets it, with curl for a client that we did not write."""

import json
import subprocess

from coordinator.storage.folder import RunFolder
from coordinator.storage.result import Result
from tests.conftest import eventually
from tests.needs import require_program

LADDER = {"type": "ladder", "rates": [1, 3], "values": [2, 3]}


def curl(socket, method, target, body=None):
    command = [require_program("curl", "curl"), "--silent", "--unix-socket", socket, "-X", method]
    command += ["--write-out", "%{http_code}", f"http://localhost{target}"]
    command += ["--data-binary", "@-"] if body is not None else []
    said = subprocess.run(command, input=json.dumps(body), capture_output=True, text=True).stdout
    return int(said[-3:]), json.loads(said[:-3] or "null")


def answered(socket, name, **body):
    """Open or change a flow, and wait for its answer."""
    status, answer = curl(socket, "PUT", f"/flows/{name}", {"utility": LADDER, **body})
    while status == 200 and answer["state"] == "pending":
        status, answer = curl(socket, "GET", f"/flows/{name}?after={answer['revision']}&wait=60")
    assert status == 200, answer
    return answer


def sockets(path):
    """Of every node, once the run is idle."""
    folder = RunFolder(path)
    eventually(lambda: folder.status.exists() and folder.read_state().state == "idle")
    return {name: node.socket for name, node in folder.current_state().nodes.items()}


def result_with(path, flows):
    """The first result from now on that has just these flows."""

    def look():
        result = Result.load(path)
        return result.flows.keys() == set(flows) and result

    return eventually(look)
