"""Classes, adaptive routing, and links that are down."""

import pytest

from dpda.errors import InputError
from dpda.scenario import dump, parse
from tests.dpda.scenario.helpers import KITE, edited


def with_flows(*flows, text=KITE):
    lines = [f"  - {{name: g{n}, utility: voice, {flow}}}\n" for n, flow in enumerate(flows)]
    return parse(text + "".join(lines))


def down(*capacities, text=KITE):
    for capacity in capacities:
        text = edited(f"capacity: {capacity}", "capacity: 0", text)
    return text


def test_adaptive_allows_every_link_that_leads_to_the_destination():
    dead_end = edited("flows:", "  - {from: a, to: z, capacity: 64, mode: oneway}\nflows:", KITE)
    scenario = parse(dead_end).with_routing("adaptive")
    [flow] = scenario.flows
    assert scenario.next_hops(flow) == {"a": ("b", "c"), "b": ("a", "c", "d"), "c": ("a", "b", "d")}
    assert scenario.max_rate(flow) == 1 + 2 + 64
    assert parse(dump(scenario)).routing == "adaptive"


def test_own_next_hops_hold_under_adaptive():
    own = edited("}}", "}, next_hops: {a: [b], b: [d]}}", KITE)
    scenario = parse("routing: adaptive\n" + own)
    assert scenario.next_hops(scenario.flows[0]) == {"a": ("b",), "b": ("d",)}
    assert scenario.max_rate(scenario.flows[0]) == 1


def test_with_routing():
    scenario = parse(KITE)
    assert scenario.next_hops(scenario.flows[0])["c"] == ("b", "d")
    assert scenario.with_routing("ecmp").next_hops(scenario.flows[0])["c"] == ("d",)
    assert scenario.with_routing(None) is scenario
    with pytest.raises(InputError, match="did you mean 'adaptive'"):
        scenario.with_routing("adaptve")


def test_flows_forwarded_alike_share_a_class():
    scenario = with_flows(
        "source: b, destination: d",
        "source: a, destination: d, next_hops: {a: [b, c], b: [d], c: [d]}",
        "source: b, destination: d, next_hops: {c: [d], b: [d], a: [c, b], d: []}",
        "source: a, destination: d, next_hops: {a: [b, c], b: [d], c: [b]}",
        "source: a, destination: e",
    )
    members = {name: [f.name for f in flows] for name, flows in scenario.classes().items()}
    assert (members.pop("d"), members.pop("e")) == (["f", "g0"], ["g4"])
    assert sorted(members.values()) == [["g1", "g2"], ["g3"]]
    assert all(name.startswith("d via b, c #") for name in members)


def test_a_class_keeps_its_name_and_never_takes_a_nodes():
    flow = "source: b, destination: d, next_hops: {b: [d]}"
    alone, later = with_flows(flow), with_flows("source: a, destination: e", flow)
    name = alone.traffic_class(alone.flows[-1])
    assert name == later.traffic_class(later.flows[-1])
    clash = with_flows(flow, text=edited("to: e", f"to: '{name}'", KITE))
    assert name in clash.node_names
    assert clash.traffic_class(clash.flows[-1]) not in clash.node_names


def test_a_link_that_is_down_keeps_its_nodes_and_carries_nothing():
    scenario = parse(down(8, 32))
    assert scenario.node_names == ("a", "b", "c", "d", "e")
    assert [link.capacity for link in scenario.live_links] == [1, 2, 4, 16]
    assert {c.capacity for c in scenario.capacities()} == {1, 2, 4, 16}
    assert scenario.next_hops(scenario.flows[0]) == {"a": ("c",), "c": ("d",)}
    assert scenario.max_rate(scenario.flows[0]) == 1 + 2
    assert parse(dump(scenario)) == scenario


@pytest.mark.parametrize("routing", ["downhill", "ecmp", "adaptive"])
@pytest.mark.parametrize("cut", [(1, 2), (8, 16)])
def test_a_flow_that_down_links_cut_off_is_stranded(routing, cut):
    scenario = parse(down(*cut)).with_routing(routing)
    [flow] = scenario.flows
    assert scenario.is_stranded(flow)
    assert scenario.next_hops(flow) == {}
    assert scenario.max_rate(flow) > 0


def test_own_next_hops_lose_what_leads_only_to_a_link_that_is_down():
    own = edited("}}", "}, next_hops: {a: [b, c], b: [d], c: [d]}}", KITE)
    one, both = parse(down(8, text=own)), parse(down(8, 2, text=own))
    assert one.next_hops(one.flows[0]) == {"a": ("c",), "c": ("d",)}
    assert not one.is_stranded(one.flows[0])
    assert (both.next_hops(both.flows[0]), both.is_stranded(both.flows[0])) == ({}, True)
