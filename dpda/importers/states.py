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


def state_headings(names: Iterable[str]) -> list[str]:
    return find([*_STATUSES, *_FLAGS], names)


def state_of(source: Source, marks: Mapping[str, object]) -> State:
    """The worst that any of a link's `state_headings` says."""
    found = set()
    for name, value in marks.items():
        if (state := _meaning(name, tidy(value))) is None:
            detail = f"taken as up, though {quote(name)} says {quote(value)}"
            source.notes.tally("warning", "link", detail)
        found.add(state)
    return "down" if "down" in found else "standby" if "standby" in found else "up"


@lru_cache(maxsize=256)
def _meaning(name: str, value: str) -> State | None:
    word = heading(value).word
    flag: State = next((state for asked, state in _FLAGS.items() if find([asked], [name])), "up")
    if flag != "up" and word in (*_YES, *_NO):
        return flag if word in _YES else "up"
    return _WORDS.get(word)
