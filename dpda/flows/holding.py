"""A flow that is held open: a thread renews its lease, and follows its rate."""

import contextlib
import threading
import time
from collections.abc import Iterator, Mapping
from typing import Any, Self

import msgspec

from dpda.errors import InputError, RunError
from dpda.flows.client import NodeSocket, NotOpen
from node_daemon.process.applications.messages import Answer, State

RENEWALS = 3  # in the time of one lease
LONGEST_WAIT = 60.0  # seconds
RETRY_AFTER = 0.25  # seconds


class HeldFlow:
    """An open flow. Its attributes never block, and iterating gives each new answer.

    While its node is away it is `pending`, and keeps the last rate that it heard. If the node
    will no longer take it, as after a change of the scenario, it is `refused` until the node will.
    """

    def __init__(self, node: NodeSocket, name: str, body: Mapping[str, Any], unit: str) -> None:
        self.name, self.unit = name, unit
        self._node, self._body = node, body
        self._closed = threading.Event()
        self._news = threading.Condition()
        self._putting = threading.Lock()  # so that no renewal opens a flow that has been closed
        self._renew_at = 0.0
        self.answer = self._put()
        self._seen: Answer | None = None
        threading.Thread(target=self._follow, name=f"flow {name}", daemon=True).start()

    @property
    def rate(self) -> float:
        """The rate in force, in `unit`."""
        return self.answer.rate

    @property
    def state(self) -> State:
        return self.answer.state

    @property
    def revision(self) -> int:
        return self.answer.revision

    def wait(self, timeout: float | None = None) -> bool:
        """Wait for an answer that is not `pending`, and is newer than at the last call."""
        return self._next(timeout) is not None

    def __iter__(self) -> Iterator[Answer]:
        return iter(lambda: self._next(None), None)

    def close(self) -> None:
        """End the flow. If the node is away, the lease does."""
        with self._putting, contextlib.suppress(InputError, RunError):
            if not self._closed.is_set():
                self._closed.set()
                self._node.delete(self.name)
        with self._news:
            self._news.notify_all()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _next(self, timeout: float | None) -> Answer | None:
        def is_new() -> bool:
            return self.state != "pending" and self.answer != self._seen

        with self._news:
            self._news.wait_for(lambda: self._closed.is_set() or is_new(), timeout)
            if self._closed.is_set() or not is_new():
                return None
            self._seen = self.answer
            return self._seen

    def _put(self) -> Answer:
        renew_at = time.monotonic()
        answer = self._node.put(self.name, self._body)
        self._renew_at = renew_at + min(self._body["lease"] / RENEWALS, LONGEST_WAIT)
        return answer

    def _follow(self) -> None:
        while not self._closed.is_set():
            try:
                if (left := self._renew_at - time.monotonic()) > 0:
                    self._note(self._node.get(self.name, self.revision, left))
                    continue
                with self._putting:
                    if not self._closed.is_set():
                        self._note(self._put())
            except (NotOpen, RunError) as error:  # a node that restarts has forgotten the flow
                self._renew_soon(state="pending", reason=str(error))
            except InputError as error:
                self._renew_soon(state="refused", rate=0.0, reason=str(error))

    def _renew_soon(self, **meanwhile: object) -> None:
        self._note(msgspec.structs.replace(self.answer, **meanwhile))
        self._renew_at = 0.0
        self._closed.wait(RETRY_AFTER)

    def _note(self, answer: Answer) -> None:
        with self._news:
            if not self._closed.is_set():
                self.answer = answer
                self._news.notify_all()
