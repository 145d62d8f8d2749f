"""Distributed programs, written as generators.

Every node of a component runs the same program. Each `yield` is one exchange: it hands over
payloads for some neighbours, and resumes with those of the neighbours that it expects to hear.
Programs branch only on values that all nodes have agreed, so both ends of a link know whether an
exchange uses it. They see no socket, clock or lost message, which is why their results depend on
none of these.

A neighbour is known by its *line*: its place among the node's links.
"""

from collections.abc import Generator
from functools import cache
from typing import Any, NoReturn, TypeVar, cast

import msgspec

T = TypeVar("T")
U = TypeVar("U")

Payloads = list[Any]  # by line. What stands for a line that was not listened to means nothing.


class Exchange(msgspec.Struct, frozen=True, gc=False):
    sending: dict[int, Any]  # by line
    hearing: frozenset[int]


SILENCE = Exchange({}, frozenset())
# Not an exchange: the program rests until its node has news, or a neighbour begins the next one.
QUIET = Exchange({}, frozenset())

Program = Generator[Exchange, Payloads, T]


class PeerError(Exception):
    """A peer sent something that the protocol does not allow."""


def expect(payload: Any, kind: type[T]) -> T:
    try:
        return msgspec.convert(payload, kind)
    except msgspec.ValidationError as error:
        raise PeerError(f"malformed message: {error}") from None


def with_everyone(payloads: Payloads) -> Exchange:
    """One payload to each neighbour, and one from each."""
    return Exchange(dict(enumerate(payloads)), _all_lines(len(payloads)))


@cache
def _all_lines(neighbours: int) -> frozenset[int]:
    return frozenset(range(neighbours))


def idle(exchanges: int) -> Program[None]:
    """Give a program that runs beside this one so many exchanges. It waits for nobody."""
    for _ in range(exchanges):
        yield SILENCE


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
        received = yield _merged(from_first, from_second)
        for_first, for_second = _parted(received, from_first.hearing & from_second.hearing)
    return first_result, (yield from _resume(second, for_second))


def during(main: Program[T], background: Program[NoReturn]) -> Program[T]:
    """Run two programs in the same messages, until `main` returns."""
    try:
        from_background, from_main = next(background), next(main)
        while True:
            if from_main is SILENCE:
                for_main = for_background = yield from_background
            elif from_background is SILENCE:
                for_main = for_background = yield from_main
            else:
                received = yield _merged(from_main, from_background)
                shared = from_main.hearing & from_background.hearing
                for_main, for_background = _parted(received, shared)
            from_background = background.send(for_background)
            from_main = main.send(for_main)
    except StopIteration as end:
        result: T = end.value
        return result


def either(first: Program[T], second: Program[U]) -> Program[T | U]:
    """Run two programs in the same messages, until one of them returns."""
    return during(first, cast("Program[NoReturn]", second))


def then_idle(program: Program[object]) -> Program[NoReturn]:
    """Make a program that ends fit to run in the background."""
    yield from program
    while True:
        yield SILENCE


def _resume(program: Program[T], received: Any) -> Program[T]:
    try:
        while True:
            received = yield program.send(received)
    except StopIteration as end:
        result: T = end.value
        return result


def _merged(first: Exchange, second: Exchange) -> Exchange:
    """A line that both send on carries a pair."""
    if first is SILENCE or second is SILENCE:
        return second if first is SILENCE else first
    sending = second.sending.copy()
    for line, payload in first.sending.items():
        sending[line] = (payload, sending[line]) if line in sending else payload
    return Exchange(sending, first.hearing | second.hearing)


def _parted(received: Payloads, shared: frozenset[int]) -> tuple[Payloads, Payloads]:
    if not shared:
        return received, received
    first, second = received.copy(), received.copy()
    try:
        for line in shared:
            first[line], second[line] = received[line]
    except (TypeError, ValueError):
        raise PeerError("malformed message: expected a pair of payloads") from None
    return first, second
