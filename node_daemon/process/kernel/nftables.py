"""Keeping a table of nftables as it should be, by sending the kernel only what differs."""

import ctypes
import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from node_daemon.process.kernel.tools import KernelError, Tools

SCRIPT_LENGTH = 16_000  # only root may send the kernel a much longer transaction


class Set(NamedTuple):
    """A named set or map. Whatever grows with the network is in one, to be filled in pieces."""

    declaration: str
    elements: Mapping[Any, str] = {}  # each key, with what follows it

    @classmethod
    def map(cls, types: str, values: Mapping[Any, object]) -> "Set":
        return cls(f"type {types}", {key: f": {value}" for key, value in values.items()})

    @property
    def kind(self) -> str:
        return "map" if ":" in self.declaration else "set"


@dataclass(frozen=True)
class Rules:
    chains: dict[str, list[str]] = field(default_factory=dict)
    sets: dict[str, Set] = field(default_factory=dict)  # a name always has the same declaration

    def __or__(self, other: "Rules") -> "Rules":
        return Rules(self.chains | other.chains, self.sets | other.sets)


class Library:
    """What the `nft` program is made of. The program waits some 15 ms for the kernel to exit."""

    def __init__(self) -> None:
        try:
            self._library = library = ctypes.CDLL("libnftables.so.1")
        except OSError as error:
            raise KernelError(f"{error}; on Debian: apt-get install nftables") from None
        library.nft_ctx_new.restype = ctypes.c_void_p
        library.nft_ctx_get_error_buffer.restype = ctypes.c_char_p
        self._context = ctypes.c_void_p(library.nft_ctx_new(0))
        library.nft_ctx_buffer_error(self._context)

    def run(self, script: Sequence[str]) -> None:
        """All of the script takes effect at one instant, or none of it."""
        text = "".join(f"{line}\n" for line in script).encode()
        if text and self._library.nft_run_cmd_from_buffer(self._context, text):
            said = self._library.nft_ctx_get_error_buffer(self._context).decode(errors="replace")
            raise KernelError(f"nft: {' '.join(said.split())[:400]}")


def listing(tools: Tools, table: str) -> list[dict[str, Any]]:
    """All that the table holds. Some versions of `nft list sets` would leave the elements out."""
    listed = json.loads(tools.run("nft", "--json", "list", "table", "inet", table))
    return list(listed["nftables"])


class Table:
    """What an earlier process of this node has left stays in force until it is replaced."""

    def __init__(self, tools: Tools, library: Library, name: str, hooks: Mapping[str, str]) -> None:
        self._library, self._name = library, f"inet {name}"
        chains = [f"add chain {self._name} {chain} {{ {hook}; }}" for chain, hook in hooks.items()]
        library.run([f"add table {self._name}", *chains])
        self.left = listing(tools, name)
        # None stands for contents that are unknown.
        self._chains: dict[str, list[str] | None] = dict.fromkeys(self._names_left("chain"))
        self._sets: dict[str, Mapping[Any, str] | None] = dict.fromkeys(self._names_left("set"))
        self._sets |= dict.fromkeys(self._names_left("map"))

    def keep(self, name: str, elements: Mapping[Any, str]) -> None:
        """A set that was left holds these. It is not to be emptied, as it would be otherwise."""
        if name in self._sets:
            self._sets[name] = elements

    def replace(self, rules: Rules) -> None:
        """A small change takes effect at one instant. A large one makes before it breaks."""
        script: list[str] = []
        length = 0
        for edit in (*self._making(rules), *self._breaking(rules)):
            size = sum(map(len, edit))
            if length + size > SCRIPT_LENGTH:
                self._library.run(script)
                script, length = [], 0
            script += edit
            length += size
        self._library.run(script)
        self._chains = dict(rules.chains)
        self._sets = {name: each.elements for name, each in rules.sets.items()}

    def _making(self, rules: Rules) -> Iterator[list[str]]:
        """Edits, each of which must be made whole. Nothing is pointed at until it is ready."""
        for name, each in rules.sets.items():
            if name not in self._sets:
                yield [f"add {each.kind} {self._name} {name} {{ {each.declaration}; }}"]
        new = [name for name in rules.chains if name not in self._chains]
        yield from ([f"add chain {self._name} {name}"] for name in new)
        yield from (self._rules(name, rules.chains[name]) for name in new)
        for name, each in rules.sets.items():
            before = self._sets.get(name, {})
            if before is None:
                yield [f"flush {each.kind} {self._name} {name}"]
            if before != each.elements:
                yield from self._elements(name, before or {}, each.elements)
        for name, chain in rules.chains.items():
            if self._chains.get(name, chain) != chain:
                yield [f"flush chain {self._name} {name}", *self._rules(name, chain)]

    def _breaking(self, rules: Rules) -> Iterator[list[str]]:
        for name, each in rules.sets.items():
            if (before := self._sets.get(name)) and before is not each.elements:
                yield from ([self._delete(name, key)] for key in before if key not in each.elements)
        gone = [name for name in self._chains if name not in rules.chains]
        yield from ([f"flush chain {self._name} {name}"] for name in gone)
        yield from ([f"delete set {self._name} {n}"] for n in self._sets if n not in rules.sets)
        yield from ([f"delete chain {self._name} {name}"] for name in gone)

    def _elements(
        self, name: str, before: Mapping[Any, str], after: Mapping[Any, str]
    ) -> Iterator[list[str]]:
        for key, rest in after.items():
            if before.get(key) != rest:
                added = f"add element {self._name} {name} {{ {key} {rest} }}"
                yield [self._delete(name, key), added] if key in before else [added]

    def _delete(self, name: str, key: object) -> str:
        return f"delete element {self._name} {name} {{ {key} }}"

    def _rules(self, chain: str, rules: Iterable[str]) -> list[str]:
        return [f"add rule {self._name} {chain} {rule}" for rule in rules]

    def _names_left(self, kind: str) -> list[str]:
        return [entry[kind]["name"] for entry in self.left if kind in entry]
