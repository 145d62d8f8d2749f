"""How large an input may be. Each limit is far above real use, and is listed in the manual."""

FILE_BYTES = 128 * 2**20
NODES = 10_000
LINKS = 100_000
FLOWS = 250_000
POLYNOMIAL_ORDER = 16
TABLE_ENTRIES = 1_000  # of one `ladder` or `points` utility
NAME_LENGTH = 200
NESTING = 32
VALUES = 20_000_000  # in one document, with every alias expanded
XML_ELEMENTS = 3_000_000
MAGNITUDE = 1e30  # of any number, so that sums and squares stay finite
