"""What each request to the socket does. Nothing here reads or writes a connection."""

from dataclasses import dataclass
from urllib.parse import parse_qsl, unquote_to_bytes

from node_daemon.model.rules.faults import Faults, quote
from node_daemon.model.rules.values import non_negative, parse_number
from node_daemon.process.applications.leases import Leases
from node_daemon.process.applications.messages import About, Answer, BadRequest
from node_daemon.process.applications.requests import read_request

FAULTS_SHOWN = 5


@dataclass(frozen=True)
class Wait:
    """A GET that is answered once its flow is past a revision, or has ended, or at `until`."""

    name: str
    after: float
    until: float

    def is_over(self, leases: Leases, now: float) -> bool:
        answer = leases.get(self.name)
        return answer is None or answer.revision > self.after or now >= self.until

    def answer(self, leases: Leases) -> Answer:
        return _find(leases, self.name)


def handle(leases: Leases, method: str, target: bytes, body: bytes, now: float) -> object:
    """What to answer with, or a `Wait`. Raises `BadRequest`."""
    path, _, query = target.partition(b"?")
    try:
        match method, [unquote_to_bytes(part).decode() for part in path.split(b"/")]:
            case "GET", ["", ""]:
                return About(leases.plan.name, leases.plan.unit)
            case "GET", ["", "flows"] | ["", "flows", ""]:
                return leases.all()
            case "GET", ["", "flows", name]:
                return _wait(_find(leases, name), query.decode(), now)
            case "PUT", ["", "flows", name]:
                return leases.put(name, read_request(body), now)
            case "DELETE", ["", "flows", name]:
                last = _find(leases, name)
                leases.delete(name)
                return last
            case _, ["", ""] | ["", "flows"] | ["", "flows", _]:
                raise ValueError(f"cannot {quote(method)} this; GET, PUT or DELETE /flows/NAME")
    except Faults as error:
        lines = [fault.message() for fault in error.faults[:FAULTS_SHOWN]]
        raise BadRequest(400, "\n".join(lines)) from None
    except UnicodeError:
        raise BadRequest(400, "the path is not UTF-8") from None
    except ValueError as error:
        raise BadRequest(400, str(error)) from None
    raise BadRequest(404, f"there is nothing at {quote(path.decode())}; flows are at /flows/NAME")


def _find(leases: Leases, name: str) -> Answer:
    if (answer := leases.get(name)) is None:
        raise BadRequest(404, f"no flow {quote(name)} is open here")
    return answer


def _wait(answer: Answer, query: str, now: float) -> Wait:
    given = {"after": float(answer.revision), "wait": 0.0}
    for key, text in parse_qsl(query, keep_blank_values=True):
        if key not in given:
            raise ValueError(f"unknown parameter {quote(key)}; there are `after` and `wait`")
        try:
            given[key] = non_negative(parse_number(text))
        except ValueError as error:
            raise ValueError(f"{key}: {error}") from None
    return Wait(answer.name, given["after"], now + given["wait"])
