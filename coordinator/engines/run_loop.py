"""The loop around an engine: the run folder's requests, signals and the time limit."""

import contextlib
import signal
import threading
import time
from collections.abc import Callable, Iterator
from typing import Protocol

from coordinator.collecting.collector import Collector
from coordinator.storage.records import RunState

FLUSH_EVERY = 0.5  # seconds


class Engine(Protocol):
    def step(self) -> None:
        """Work for a moment, passing what the nodes report to the collector."""

    def close(self) -> None: ...


def supervise(
    collector: Collector,
    engine: Engine,
    timeout: float | None = None,
    watch: Callable[[Collector, RunState], None] | None = None,
    signal_ends_run: bool = True,
) -> None:
    """Serve until the run ends, then close the engine.

    Without `signal_ends_run`, a signal stores the best result so far but leaves the nodes working,
    for a later collector to pick up.
    """
    began = flushed = time.monotonic()
    with signals_caught() as signalled:
        try:
            collector.flush(time.time())
            while not (collector.ended or collector.failure):
                changed, stored = collector.take_requested_change(), collector.result
                engine.step()
                now = time.monotonic()
                if changed or stored is not collector.result or now - flushed >= FLUSH_EVERY:
                    state, flushed = collector.flush(time.time()), now
                    if watch:
                        watch(collector, state)
                asked = collector.folder.stop_request.exists()
                late = timeout is not None and now - began >= timeout
                if not collector.ended and (asked or late or signalled.is_set()):
                    collector.cut_short("time_limit" if late else "interrupted")
                    collector.ended = asked or late or signal_ends_run
                    break
            collector.ended |= bool(collector.failure)
        except Exception as error:
            collector.failure, collector.ended = str(error), signal_ends_run
            raise
        finally:
            try:
                engine.close()
            finally:
                state = collector.flush(time.time())
        if watch:
            watch(collector, state)


class _Signalled(threading.Event):
    def __call__(self, *_: object) -> None:
        self.set()


@contextlib.contextmanager
def signals_caught() -> Iterator[threading.Event]:
    """Within this, SIGINT and SIGTERM only set the event. Nested uses share one event."""
    if threading.current_thread() is not threading.main_thread():
        yield threading.Event()
        return
    outer = signal.getsignal(signal.SIGINT)
    signalled = outer if isinstance(outer, _Signalled) else _Signalled()
    numbers = signal.SIGINT, signal.SIGTERM
    earlier = [signal.signal(number, signalled) for number in numbers]
    try:
        yield signalled
    finally:
        for number, handler in zip(numbers, earlier, strict=True):
            signal.signal(number, handler)
