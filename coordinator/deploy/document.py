"""Writing Compose files: YAML in which text stays text, whichever Compose reads it."""

import re
from typing import Any

import yaml

Section = dict[str, Any]

MERGE = "<<"  # a key whose value, one of the document's `x-` mappings, is merged in

# Compose 1 reads YAML 1.1 and Compose 2 mostly 1.2, so `1e3` and `y` need quotes as well as `no`.
_PLAIN = re.compile(r"(\.?/|--|[A-Za-z])[A-Za-z0-9_./-]+")


class Interpolated(str):
    """Text whose `${VARIABLE}`s Compose is meant to expand. In any other, `$` is a dollar sign."""


def render(document: Section, header: str) -> bytes:
    comment = "".join(f"# {line}".rstrip() + "\n" for line in header.splitlines())
    body = yaml.dump(document, Dumper=_Dumper, sort_keys=False, default_flow_style=None, width=96)
    return f"{comment}\n{body}".encode()


class _Dumper(yaml.SafeDumper):
    def represent_text(self, text: str) -> yaml.ScalarNode:
        if not isinstance(text, Interpolated):
            text = text.replace("$", "$$")
        style = None if _PLAIN.fullmatch(text) else '"'
        return self.represent_scalar("tag:yaml.org,2002:str", text, style)

    def represent_entries(self, entries: Section) -> yaml.MappingNode:
        node = self.represent_dict(entries)
        if next(iter(entries), None) == MERGE:
            node.value[0] = yaml.ScalarNode("tag:yaml.org,2002:merge", MERGE), node.value[0][1]
        return node

    def serialize(self, node: yaml.Node) -> None:
        self._sections = {value: key.value for key, value in node.value}
        super().serialize(node)

    def generate_anchor(self, node: yaml.Node) -> str:
        """`&node` for the section `x-node`, in place of `&id001`."""
        section: str = self._sections[node]
        return section.removeprefix("x-")


_Dumper.add_representer(str, _Dumper.represent_text)
_Dumper.add_representer(Interpolated, _Dumper.represent_text)
_Dumper.add_representer(dict, _Dumper.represent_entries)
