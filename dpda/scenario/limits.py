"""How large an input may be. Each limit is far above real use, and is listed in the manual."""

from node_daemon.model.rules import flows, values

FILE_BYTES = 128 * 2**20
NODES = 10_000
LINKS = 100_000
FLOWS = 250_000
STEPS = 20_000
SECONDS = 100_000_000  # of a step's time, so that a clock can still tell microseconds apart
NESTING = 32
VALUES = 20_000_000  # in one document, with every alias expanded
ALIAS_GROWTH = 50  # how many times aliases may multiply a document's values
ALIAS_ALLOWANCE = 500_000  # values that they may add on top of that
XML_ELEMENTS = 3_000_000
CSV_COLUMNS = 20_000

# Those that a node applies too.
POLYNOMIAL_ORDER, TABLE_ENTRIES = flows.POLYNOMIAL_ORDER, flows.TABLE_ENTRIES
NAME_LENGTH, MAGNITUDE, LEAST_RATE = values.NAME_LENGTH, values.MAGNITUDE, values.LEAST_RATE

TOO_DEEP = f"nested deeper than the limit of {NESTING}"


def sections() -> dict[str, tuple[str, int]]:
    """For each of a scenario's long sections, what it lists and how many it may."""
    return {
        "nodes": ("nodes", NODES),
        "links": ("links", LINKS),
        "flows": ("flows", FLOWS),
        "timeline": ("steps", STEPS),
    }
