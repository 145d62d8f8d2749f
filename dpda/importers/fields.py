"""Which of a file's columns and attributes were used, so that the summary can name the rest."""

from collections.abc import Collection, Iterator

from dpda.importers.headings import is_quantity
from dpda.scenario.faults import quote

_MOST_LISTED = 100


class Fields:
    """Names are kept as the keys of dicts, which hold the file's order."""

    def __init__(self) -> None:
        self.capacities: dict[str, None] = {}
        self.weights: dict[str, None] = {}
        self.states: dict[str, None] = {}
        self._skipped: dict[str, dict[str, None]] = {}
        self._numeric: dict[str, None] = {}

    def skip(self, noun: str, name: str) -> None:
        """`noun` says what the name is the name of, such as "node attribute"."""
        self._skipped.setdefault(noun, {})[name] = None

    def use(self, noun: str, name: str) -> None:
        """Take back a `skip`."""
        self._skipped.get(noun, {}).pop(name, None)

    def skip_on_link(self, noun: str, name: str, value: object) -> None:
        self.skip(noun, name)
        if name not in self._numeric and is_quantity(value):
            self._numeric[name] = None

    def could_be_capacity(self) -> list[str]:
        return [name for name in self._numeric | self.weights if name not in self.capacities]

    def unused(self) -> Iterator[str]:
        """A phrase for each kind, as in "the link attributes 'delay', 'owner'"."""
        for noun, names in self._skipped.items():
            if left := [name for name in names if not self._is_used(noun, name)]:
                plural = noun.removesuffix("y") + ("ies" if noun.endswith("y") else "s")
                yield f"the {noun if len(left) == 1 else plural} {listed(left)}"

    def _is_used(self, noun: str, name: str) -> bool:
        """One link's capacity may be under a name that another link has no use for."""
        used = self.capacities, self.weights, self.states
        return noun.startswith("link") and any(name in names for names in used)


def listed(names: Collection[str]) -> str:
    more = f" and {len(names) - _MOST_LISTED:,} more" if len(names) > _MOST_LISTED else ""
    return ", ".join(map(quote, list(names)[:_MOST_LISTED])) + more
