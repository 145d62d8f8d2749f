"""Refusing a scenario that is past a limit on its size, without the seconds that parsing takes.

Every count here is a lower bound, taken from the text as it lies. Whatever escapes it is still
refused once it has been parsed.
"""

import re
from collections.abc import Iterator
from contextlib import suppress

import msgspec

from dpda.errors import InputError
from dpda.scenario import limits

SMALL = 200_000  # characters: a text this short is parsed in no time

_TOP_KEY = re.compile(r"\n(?![\s#-])(\w*)")
_COMMENT = re.compile(r"#.*")
_FIRST_ENTRY = re.compile(r"\s*:\s*\n( *)(-\s)?")
# The start of a name, as far as quotes and escapes cannot change its spelling.
_LINK_END = re.compile(r"[\s{,](?:from|to): +['\"]?([\w./ -]{1,40})", re.ASCII)
_REQUIRED_KEYS = {"links": ("from", "capacity"), "flows": ("name", "utility")}


def refuse_oversize(text: str, origin: str) -> None:
    if len(text) <= SMALL:
        return
    for section, found in _json_sizes(text) if text.lstrip()[:1] == "{" else _yaml_sizes(text):
        noun, most = limits.sections()[section]
        if found > most:
            raise InputError(f"{origin}: at least {found:,} {noun}, past the limit of {most:,}")
    if text.count(",") > limits.VALUES:
        raise InputError(f"{origin}: holds more than the limit of {limits.VALUES:,} values")


class _Ends(msgspec.Struct, rename={"tail": "from", "head": "to"}):
    tail: str | int
    head: str | int


def _json_sizes(text: str) -> Iterator[tuple[str, int]]:
    with suppress(msgspec.DecodeError, RecursionError, UnicodeError):  # the parser will say why
        sections = msgspec.json.decode(text, type=dict[str, msgspec.Raw])
        for name in filter(sections.__contains__, limits.sections()):
            kind = list[msgspec.Raw] | dict[str, msgspec.Raw] | None
            yield name, len(msgspec.json.decode(sections[name], type=kind) or ())
        links = msgspec.json.decode(sections.get("links", b"[]"), type=list[_Ends])
        yield "nodes", len({str(end) for link in links for end in (link.tail, link.head)})


def _yaml_sizes(text: str) -> Iterator[tuple[str, int]]:
    _, *parts = _TOP_KEY.split("\n" + text)
    for name, body in zip(parts[::2], parts[1::2], strict=True):
        if name in limits.sections():
            body = _COMMENT.sub("", body)
            yield name, _entries(name, body)
            if name == "links":
                yield "nodes", len({end.strip() for end in _LINK_END.findall(body)})


def _entries(section: str, body: str) -> int:
    first = _FIRST_ENTRY.match(body)
    if first and first[2]:  # a list with a dash for each entry
        return body.count(f"\n{first[1]}- ")
    if first and section == "nodes":
        return len(set(re.findall(rf"\n{first[1]}([\w\"'][^:\n]*):", body)))
    # A list in brackets has at least one entry for each time that it holds every required key.
    return min((body.count(f"{key}: ") for key in _REQUIRED_KEYS.get(section, ())), default=0)
