"""Distributed programs, written as generators.

Every node of a component runs the same program. Each `yield` is one exchange: it hands over one
payload for each neighbour, and resumes with one from each. Programs branch only on values that
all nodes have agreed, so all are at the same line in the same exchange. They see no socket, clock
or lost message, which is why their results depend on none of these.
"""

from collections.abc import Generator
from typing import Any, NoReturn, TypeVar

import msgspec

T = TypeVar("T")
U = TypeVar("U")

Payloads = list[Any]
Program = Generator[Payloads, Payloads, T]


class PeerError(Exception):
    """A peer sent something that the protocol does not allow."""


def expect(payload: Any, kind: type[T]) -> T:
    try:
        return msgspec.convert(payload, kind)
    except msgspec.ValidationError as error:
        raise PeerError(f"malformed message: {error}") from None


def idle(exchanges: int, neighbours: int) -> Program[None]:
    silence: Payloads = [None] * neighbours
    for _ in range(exchanges):
        yield silence


def both(first: Program[T], second: Program[U]) -> Program[tuple[T, U]]:
    """Run two programs in the same messages, until both have returned."""
    programs: list[Program[Any]] = [first, second]
    results: list[Any] = [None, None]
    sending: list[Any] = [None, None]
    received: tuple[Any, Any] = (None, None)
    running = [0, 1]
    while True:
        for lane in running[:]:
            try:
                sending[lane] = programs[lane].send(received[lane])
            except StopIteration as end:
                results[lane] = end.value
                running.remove(lane)
        if not running:
            return results[0], results[1]
        if len(running) == 1:
            last = running[0]
            results[last] = yield from _resume(programs[last], sending[last])
            return results[0], results[1]
        received = _unpair((yield list(zip(*sending, strict=True))))


def during(main: Program[T], background: Program[NoReturn]) -> Program[T]:
    """Run two programs in the same messages, until `main` returns."""
    try:
        from_background, from_main = next(background), next(main)
        while True:
            for_main, for_background = _unpair(
                (yield list(zip(from_main, from_background, strict=True)))
            )
            from_background = background.send(for_background)
            from_main = main.send(for_main)
    except StopIteration as end:
        result: T = end.value
        return result


def _resume(program: Program[T], sending: Payloads) -> Program[T]:
    try:
        while True:
            sending = program.send((yield sending))
    except StopIteration as end:
        result: T = end.value
        return result


def _unpair(pairs: Payloads) -> tuple[Payloads, Payloads]:
    try:
        return [first for first, _ in pairs], [second for _, second in pairs]
    except (TypeError, ValueError):
        raise PeerError("malformed message: expected a pair of payloads") from None
