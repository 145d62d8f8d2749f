"""Passing values between neighbours until none changes, and knowing when that is."""

from collections.abc import Callable
from typing import NoReturn

from node_daemon.agreement.lockstep import Payloads, Program, during, idle, with_everyone
from node_daemon.agreement.tree import Tree


def fixed_point(
    tree: Tree, first: Payloads, respond: Callable[[Payloads], Payloads], expected: int
) -> Program[Payloads]:
    """Send `first`, then `respond` to the neighbours' latest payloads whenever one changes.

    After `expected` exchanges the nodes begin to ask over the tree whether any has more to say.
    Returns the neighbours' last payloads.
    """
    silence: Payloads = [None] * tree.neighbours
    sending, latest = first, silence

    def gossip() -> Program[NoReturn]:
        nonlocal sending, latest
        said = first
        while True:
            news = yield with_everyone(sending)
            sending = silence
            if news != silence:
                latest = [a if b is None else b for a, b in zip(latest, news, strict=True)]
                before, said = said, respond(latest)
                sending = [None if a == b else b for a, b in zip(before, said, strict=True)]

    def watch() -> Program[None]:
        yield from idle(max(expected, 1))
        while (yield from tree.anyone(sending != silence)):
            pass

    yield from during(watch(), gossip())
    return latest
