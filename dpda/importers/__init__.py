"""Scenarios from the topology and demand files that other tools write.

`formats` recognises a file and hands it to its reader, which lists what the file says in a
`Source`. `conversion` then applies the rules that hold for every format.

Every reader keeps one rule: what a file holds is either used or named in the summary as left
out, and a file whose shape is not understood is refused.
"""

from dpda.importers.conversion import Imported, import_scenario
from dpda.importers.options import Options

__all__ = ["Imported", "Options", "import_scenario"]
