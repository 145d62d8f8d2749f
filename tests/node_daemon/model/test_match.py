import itertools
import random

import pytest

from node_daemon.model.match import Match, node_behind, prefix, ties

CHOICES = {
    "protocol": [None, "tcp", "udp"],
    "source": [None, "10.0.0.0/31", "10.0.0.1/32"],
    "destination": [None, "10.1.0.0/31", "10.1.0.0/32", "10.1.0.1/32"],
    "destination_port": [None, (1, 1), (1, 2), (2, 3)],
    "dscp": [None, 46],
}
# Enough to tell any two of those matches apart.
PACKETS = list(
    itertools.product(
        ["tcp", "udp", "gre"],
        ["10.0.0.0", "10.0.0.1", "10.0.0.2", "::1"],
        ["10.1.0.0", "10.1.0.1", "10.1.0.2", "::2"],
        range(1, 5),
        [0, 46],
    )
)


def packets_of(match):
    def lies_in(address, network):
        return not network or prefix(address).network_address in prefix(network)

    ports = match.destination_port
    return {
        (protocol, source, destination, port, dscp)
        for protocol, source, destination, port, dscp in PACKETS
        if (":" in source) == (":" in destination)
        and match.protocol in (None, protocol)
        and lies_in(source, match.source)
        and lies_in(destination, match.destination)
        and (not ports or (protocol != "gre" and ports[0] <= port <= ports[1]))
        and match.dscp in (None, dscp)
    }


@pytest.mark.parametrize("seed", range(30))
def test_matches_tie_if_they_share_a_packet_and_neither_lies_within_the_other(seed):
    chance = random.Random(seed)
    matches = {
        name: Match(**{key: chance.choice(values) for key, values in CHOICES.items()})
        for name in "abcd"
    }
    packets = {name: packets_of(match) for name, match in matches.items()}
    tied = set()
    for a, b in itertools.permutations(matches, 2):
        nested = packets[a] < packets[b] or packets[b] < packets[a]
        assert matches[a].ties_with(matches[b]) == (bool(packets[a] & packets[b]) and not nested)
        tied |= {(a, b)} if matches[a].ties_with(matches[b]) else set()
    found = set(ties(matches))
    assert found <= tied
    assert bool(found) == bool(tied)


def test_the_longest_prefix_has_an_address():
    prefixes = {"world": ["0.0.0.0/0"], "site": ["10.7.0.0/16", "2001:db8::/32"]}
    found = [
        node_behind(each, prefixes) for each in ("10.7.0.1", "10.0.0.0/8", "2001:db8::1", "::1")
    ]
    assert found == ["site", "world", "site", None]
