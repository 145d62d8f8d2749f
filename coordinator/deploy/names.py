"""Names that Docker, name servers and file systems all accept, for names that may be anything."""

import re
import unicodedata
from collections import Counter
from collections.abc import Collection

from node_daemon.model.plan import digest

LENGTH = 30  # Swarm adds the stack's name, and a name server's limit is 63

# Our own services, and names to which a container already gives another meaning.
_TAKEN = re.compile(r"collector|setup|localhost|ip6-.*")


def slug(name: str, kind: str) -> str:
    """`name` in lower-case letters, digits and hyphens. `kind` goes in front if it must."""
    letters = unicodedata.normalize("NFKD", name).casefold()
    unaccented = "".join(letter for letter in letters if not unicodedata.combining(letter))
    words = "-".join(re.findall(r"[a-z0-9]+", unaccented))
    # A resolver would take `7` or `0x1f` for an address.
    if not words[:1].isalpha() or _TAKEN.fullmatch(words):
        words = f"{kind}-{words}"
    return words[:LENGTH].rstrip("-")


def distinct_slugs(names: Collection[str], kind: str) -> dict[str, str]:
    """A different slug for each name, in whatever order. A name that is a slug stays as it is."""
    slugs = {name: slug(name, kind) for name in names}
    claims = Counter(slugs.values())
    for name, wanted in sorted(slugs.items()):
        if claims[wanted] > 1 and name != wanted:
            marked = wanted
            while marked in claims:
                marked = f"{wanted[: LENGTH - 7].rstrip('-')}-{digest((name, marked))[:6]}"
            slugs[name], claims[marked] = marked, 1
    return slugs
