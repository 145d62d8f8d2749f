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
    for_first: Any = None
    for_second: Any = None
    while True:
        try:
            from_first = first.send(for_first)
        except StopIteration as end:
            first_result: T = end.value
            break
        try:
            from_second = second.send(for_second)
        except StopIteration as end:
            second_result: U = end.value
            return (yield from _resume(first, (yield from_first))), second_result
        for_first, for_second = _unpair((yield _paired(from_first, from_second)))
    return first_result, (yield from _resume(second, for_second))


def during(main: Program[T], background: Program[NoReturn]) -> Program[T]:
    """Run two programs in the same messages, until `main` returns."""
    try:
        from_background, from_main = next(background), next(main)
        while True:
            for_main, for_background = _unpair((yield _paired(from_main, from_background)))
            from_background = background.send(for_background)
            from_main = main.send(for_main)
    except StopIteration as end:
        result: T = end.value
        return result


def _resume(program: Program[T], received: Any) -> Program[T]:
    try:
        while True:
            received = yield program.send(received)
    except StopIteration as end:
        result: T = end.value
        return result


def _paired(first: Payloads, second: Payloads) -> Payloads:
    return [*zip(first, second, strict=True)]


def _unpair(pairs: Payloads) -> tuple[Payloads, Payloads]:
    first, second = [], []
    try:
        for one, other in pairs:
            first.append(one)
            second.append(other)
    except (TypeError, ValueError):
        raise PeerError("malformed message: expected a pair of payloads") from None
    return first, second
