"""Which of a machine's packets its routes lead into a node."""

import random
from ipaddress import ip_address, ip_network

import pytest

from coordinator.deploy.packets.routes import (
    MAIN,
    Gate,
    Ordinary,
    Surroundings,
    wanted_routes,
    wanted_rules,
)
from node_daemon.process.kernel.machine import Needs

GATE = Gate("dpda1-1", 1001)
SPACE = ip_network("10.0.0.0/26")


def longest(address, candidates):
    """The value of the longest prefix that holds `address`; of two as long, the first."""
    holders = [(prefix, value) for prefix, value in candidates if address in prefix]
    return max(holders, key=lambda each: each[0].prefixlen, default=(None, None))[1]


@pytest.mark.parametrize("seed", range(40))
def test_just_the_addresses_of_nodes_in_reach_are_diverted(seed):
    """However the nodes' prefixes and the machine's own routes nest."""
    draw = random.Random(seed)
    everything = [each for length in range(26, 33) for each in SPACE.subnets(new_prefix=length)]
    weights = [each.num_addresses for each in everything]
    drawn = dict.fromkeys(draw.choices(everything, weights, k=6))
    owners = dict(zip(drawn, ["own", "near", "lost", "near", "near", "lost"], strict=False))
    prefixes = {n: tuple(str(p) for p in owners if owners[p] == n) for n in owners.values()}
    ordinary = [Ordinary(each, "onward") for each in draw.choices(everything, weights, k=6)]

    needs = Needs("own", (), prefixes, in_reach=("own", "near"))
    routes = wanted_routes({GATE: needs}, Surroundings(ordinary, [], False))
    table = [(r.destination, "ours") for r in routes] + [(r.destination, None) for r in ordinary]
    for address in SPACE:
        assert (longest(address, table) == "ours") == (longest(address, owners.items()) == "near")


def test_what_the_machine_is_on_or_refuses_is_left_to_it():
    needs = Needs("a", (), {"a": ("10.1.0.0/24",), "b": ("10.2.0.0/22",)}, in_reach=("a", "b"))
    ordinary = [
        Ordinary(ip_network("10.2.0.0/23"), "connected"),
        Ordinary(ip_network("10.2.2.0/24"), "refusing"),
    ]
    addresses = [ip_address("192.0.2.1"), ip_address("10.1.0.1")]
    routes = wanted_routes({GATE: needs}, Surroundings(ordinary, addresses, False))
    assert [(str(r.destination), str(r.source)) for r in routes] == [
        ("10.2.3.0/25", "10.1.0.1"),
        ("10.2.3.128/25", "10.1.0.1"),
    ]


def test_only_nodes_with_prefixes_on_one_machine_need_rules():
    prefixes = {"a": ("10.1.0.0/24",), "b": ("10.2.0.0/24",)}
    a, b, transit = (Needs(node, (), prefixes, in_reach=("a", "b")) for node in ("a", "b", "t"))
    other = Gate("dpda1-2", 1002)
    assert wanted_rules({GATE: a, other: transit}) == []
    assert len(wanted_rules({GATE: a, other: b})) == 4
    routes = wanted_routes({GATE: a, other: b}, Surroundings([], [], False))
    assert MAIN not in {route.table for route in routes}  # or packets would enter again on leaving
