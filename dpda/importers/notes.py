"""The record of what an import merged, left out and assumed."""

from collections import Counter
from collections.abc import Iterator
from typing import Literal, get_args

from dpda.scenario.faults import count, some

Kind = Literal["merged", "left out", "assumed", "warning"]
_EXAMPLES = 4


class Notes:
    def __init__(self) -> None:
        self._sentences: dict[tuple[Kind, str], None] = {}
        self._counts: Counter[tuple[Kind, str, str]] = Counter()
        self._examples: dict[tuple[Kind, str, str], list[str]] = {}

    def say(self, kind: Kind, sentence: str) -> None:
        """Record something once, however often it happens."""
        self._sentences[kind, sentence] = None

    def tally(self, kind: Kind, noun: str, detail: str = "", example: str = "") -> None:
        """Count one more of something, as in "3 links with no capacity (a - b, ...)"."""
        self._counts[kind, noun, detail] += 1
        examples = self._examples.setdefault((kind, noun, detail), [])
        if example and len(examples) < _EXAMPLES:
            examples.append(example)

    def lines(self) -> list[str]:
        order = get_args(Kind)
        notes = sorted([*self._sentences, *self._tallies()], key=lambda note: order.index(note[0]))
        return [f"{kind}: {text}" for kind, text in notes]

    def _tallies(self) -> Iterator[tuple[Kind, str]]:
        for (kind, noun, detail), number in self._counts.items():
            text = f"{count(number, noun)} {detail}".rstrip()
            if examples := self._examples[kind, noun, detail]:
                text += f" ({some(examples)}{', ...' if number > len(examples) else ''})"
            yield kind, text
