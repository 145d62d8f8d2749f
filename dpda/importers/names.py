"""One readable, unique name for each node, and the way to it from an id or a label."""

from collections import Counter

from dpda.importers.source import Source, Where
from dpda.scenario import limits
from dpda.scenario.faults import Fault, quote, some

_LONGEST = limits.NAME_LENGTH // 2 - 10  # a flow's name holds two, and a number


class Names:
    def __init__(self, topology: Source) -> None:
        self.by_id: dict[str, str] = {}
        self._by_label: dict[str, list[str]] = {}
        uses = Counter(site.label for site in topology.sites.values())
        taken: Counter[str] = Counter()
        for key, site in topology.sites.items():
            name = site.label if uses[site.label] == 1 else f"{site.label} ({key})"
            name = unique(name[:_LONGEST].rstrip(), taken)
            if name != site.label:
                topology.notes.tally("assumed", "name", "for repeated or overlong labels", name)
            self.by_id[key] = name
            self._by_label.setdefault(site.label, []).append(name)
        self._by_label = {name: [name] for name in self.by_id.values()} | self._by_label
        self._by_folded_label: dict[str, list[str]] = {}
        for label, names in self._by_label.items():
            self._by_folded_label.setdefault(label.casefold(), []).extend(names)
        self._reported: set[tuple[str, str]] = set()

    def resolve(
        self, source: Source, where: Where, field: str, node: str, *, id_first: bool = True
    ) -> str | None:
        """The node's name, or None once the fault is recorded in `source`."""
        labelled = self._by_label.get(node) or self._by_folded_label.get(node.casefold(), [])
        if node in self.by_id and (id_first or len(labelled) != 1):
            return self.by_id[node]
        if len(labelled) == 1:
            return labelled[0]
        if not node:
            source.fault(where, field, "the node is missing")
            return None
        if (source.origin, node) in self._reported:
            return None  # once is enough: a matrix would repeat it for every cell
        self._reported.add((source.origin, node))
        if labelled:
            source.fault(where, field, f"{quote(node)} could be any of {some(labelled)}")
        else:
            fault = Fault((field,), f"unknown node {quote(node)}", node, self._by_label)
            source.faults.append((where, fault))
        return None


def unique(name: str, taken: Counter[str]) -> str:
    """The name, numbered if it has been given out before."""
    candidate = name
    while taken[candidate]:
        taken[name] += 1
        candidate = f"{name}.{taken[name]}"
    taken[candidate] = 1
    return candidate
