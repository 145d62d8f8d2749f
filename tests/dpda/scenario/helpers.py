"""Small scenarios to vary, and ways to damage a file."""

import random
import re
from collections.abc import Iterator

import pytest
from click.testing import CliRunner, Result

from dpda.cli import cli
from dpda.errors import InputError
from dpda.scenario import parse

LINE = """\
links:
  - {from: alpha, to: beta, capacity: 10}
  - {from: beta, to: gamma, capacity: 5}
utilities:
  video: {type: ladder, rates: [1, 3], values: [4, 9]}
flows:
  - {name: f1, source: alpha, destination: gamma, utility: video}
"""

KITE = """\
links:
  - {from: a, to: b, capacity: 1}
  - {from: a, to: c, capacity: 2, mode: shared}
  - {from: b, to: c, capacity: 4}
  - {from: b, to: d, capacity: 8}
  - {from: c, to: d, capacity: 16, mode: oneway}
  - {from: d, to: e, capacity: 32}
flows:
  - {name: f, source: a, destination: d, utility: {type: log}}
"""

_SPLINTERS = [
    *"[]{}()<>\"',;:#&*!|?-.= \t\n\0é\u2028",
    *["nan", "-1", "0", "1e999", "1e-320", "9" * 400, "null", "true", "[]", "{}", "<<", "&a", "*a"],
]


def edited(old: str, new: str, text: str = LINE) -> str:
    assert old in text
    return text.replace(old, new, 1)


def faults_of(text: str) -> list[str]:
    with pytest.raises(InputError) as error:
        parse(text, "net.yaml")
    return str(error.value).splitlines()


def dpda(*arguments: object) -> Result:
    return CliRunner().invoke(
        cli, [str(argument) for argument in arguments], catch_exceptions=False
    )


def damaged(text: str, copies: int, seed: int = 0) -> Iterator[bytes]:
    """Copies of a file with words lost, swapped or spoilt, bytes changed, or the end cut off."""
    chance = random.Random(seed)
    words = re.findall(r"[\w.]+|\s+|.", text)
    for _ in range(copies):
        copy = list(words)
        for _ in range(chance.randint(1, 3)):
            at, span = chance.randrange(len(copy)), chance.choice([0, 1, 1, 1, 5])
            copy[at : at + span] = [chance.choice(chance.choice([_SPLINTERS, words, [""]]))]
        content = bytearray("".join(copy).encode(chance.choice(["utf-8"] * 9 + ["utf-16"])))
        if chance.random() < 0.1:
            content[chance.randrange(len(content))] = chance.randrange(256)
        yield bytes(content[: chance.randrange(len(content))] if chance.random() < 0.1 else content)
