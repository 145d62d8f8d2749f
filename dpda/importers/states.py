"""Whether a link is in service, as an inventory or a monitor says it."""

from collections.abc import Iterable, Mapping
from functools import lru_cache
from itertools import product

from dpda.importers.headings import find, heading
from dpda.importers.source import Source, State, tidy
from dpda.scenario.faults import quote

_OF = ("", "oper", "operational", "admin", "ifoper", "ifadmin", "circuit", "cable", "lifecycle")
_STATUSES = tuple(map("".join, product(_OF, ["status", "state"])))
# Headings that ask a question, and what the answer yes means.
_FLAGS: dict[str, State] = {
    **dict.fromkeys(["up", "enabled", "active", "connected", "inservice", "operational"], "up"),
    **dict.fromkeys(["standby", "backup"], "standby"),
    **dict.fromkeys(["down", "disabled", "failed", "shutdown", "planned"], "down"),
}
_FLAGS |= {f"is{word}": state for word, state in _FLAGS.items()}
_YES, _NO = ("yes", "y", "true", "1", "x"), ("no", "n", "false", "0")
_UP = """
    up upup active connected enabled online on ok live inservice inuse operational production
    installed deployed existing current primary working running
"""
_DOWN = """
    down downdown updown admindown administrativelydown lowerlayerdown off offline inactive failed
    faulty broken cut disabled errdisabled shutdown disconnected notconnect notconnected notpresent
    outofservice suspended planned planning proposed future ordered pending provisioning staged
    underconstruction deprovisioning decommissioning decommissioned retired removed cancelled
    canceled terminated
"""
_WORDS: dict[str, State] = {
    **dict.fromkeys([*_UP.split(), *_YES], "up"),
    **dict.fromkeys(["standby", "backup", "spare"], "standby"),
    **dict.fromkeys([*_DOWN.split(), *_NO], "down"),
}
# These often hold something else, such as `core` or `OSPF`.
_PERHAPS = ("role", "redundancy", "protection", "link", "line", "protocol", "lineprotocol")
# Of the words for a link that carries nothing, those that mean little else.
_TELLING = frozenset(word for word, state in _WORDS.items() if state != "up") - {
    *_NO,
    *("off", "pending", "future", "ordered"),
}


def state_headings(names: Iterable[str]) -> list[str]:
    return find([*_STATUSES, *_FLAGS], names)


def state_of(source: Source, marks: Mapping[str, object], others: Mapping[str, object]) -> State:
    """The worst that any of a link's `state_headings` says. `others` are its unused fields."""
    found = set()
    telling = {name: value for name, value in others.items() if _is_telling(value)}
    for name, value in {**marks, **telling}.items():
        state = _meaning(name, tidy(value)) if name in marks or find(_PERHAPS, [name]) else None
        if state is None:
            detail = f"taken as up, though {quote(name)} says {quote(value)}"
            source.notes.tally("warning", "link", detail)
        else:
            source.fields.states[name] = None
        found.add(state)
    return "down" if "down" in found else "standby" if "standby" in found else "up"


def _is_telling(value: object) -> bool:
    return isinstance(value, str) and value[:1].isalpha() and heading(value).word in _TELLING


@lru_cache(maxsize=256)
def _meaning(name: str, value: str) -> State | None:
    word = heading(value).word
    flag: State = next((state for asked, state in _FLAGS.items() if find([asked], [name])), "up")
    if flag != "up" and word in (*_YES, *_NO):
        return flag if word in _YES else "up"
    return _WORDS.get(word)
