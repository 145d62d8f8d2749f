"""A network small enough to work out by hand, and ways to run the commands on it."""

import csv
import json

from tests.dpda.scenario.helpers import dpda

# A triangle with a tail. Intact, `film` gets 6 (worth 14) and `news` 3 (worth 9).
NETWORK = """\
links:
  - {from: a, to: b, capacity: 7}
  - {from: a, to: c, capacity: 4}
  - {from: b, to: c, capacity: 2}
  - {from: c, to: d, capacity: 5}
utilities:
  video: {type: ladder, rates: [1, 3, 6], values: [4, 9, 14]}
flows:
  - {name: film, source: a, destination: b, utility: video}
  - {name: news, source: d, destination: c, utility: video}
"""

# Losing `duct` strands film, and losing `bridge` strands news.
GROUPED = (
    NETWORK.replace("capacity: 7", "capacity: 7, groups: [duct]")
    .replace("capacity: 4", "capacity: 4, groups: [bridge, duct]")
    .replace("capacity: 5", "capacity: 5, groups: [bridge]")
)

DAY = f"""{NETWORK}\
timeline:
  - {{name: cap, flows: {{film: {{max_rate: 3}}}}}}
  - {{name: cut, links: [{{from: d, to: c, capacity: 0}}]}}
  - name: mend
    links: [{{from: c, to: d, capacity: 7}}]
    flows: {{call: {{source: b, destination: a, utility: voice}}}}
  - {{flows: {{film: null}}}}
"""
DAY_UTILITIES = [14 + 9, 9 + 9, 9, 9 + 14 + 5, 14 + 5]


def study(command, folder, text, *options):
    """Run a command in this process, with its scenario and its own folder in `folder`."""
    (folder / "net.yaml").write_text(text, encoding="utf-8")
    return dpda(command, folder / "net.yaml", "--out", folder / "out", *options)


def stored(folder, name):
    return json.loads((folder / "out" / name).read_text("utf-8"))


def rows(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def timed(*steps, delay=0):
    """The network with steps, each given as its time and its other keys."""
    lines = "".join(f"  - {{at: {at}, {keys}}}\n" for at, keys in steps)
    return f"{NETWORK}impairment: {{delay: {delay}}}\ntimeline:\n{lines}"


CALL = "flows: {call: {source: b, destination: a, utility: voice}}"  # worth 5
NO_ROOM = "flows: {late: {source: d, destination: c, utility: video, max_rate: 0.5}}"
EVENING = (
    (100, CALL),
    (200, NO_ROOM),
    (300, "flows: {film: null}"),
    (400, "links: [{from: c, to: d, capacity: 1}]"),
    (500, ""),
)
EVENING_UTILITIES = [14 + 9, 14 + 9 + 5, 14 + 9 + 5, 9 + 5, 4 + 5]
