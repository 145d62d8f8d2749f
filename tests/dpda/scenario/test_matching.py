"""Prefixes, `match` and `demand`, from a file to the nodes' plans."""

import jsonschema
import pytest
import yaml

import dpda
from dpda.running.addressing import with_packets
from dpda.running.plans import settings_for, split
from dpda.scenario import dump, parse
from dpda.scenario.schema import json_schema
from node_daemon.model.match import Match
from tests.dpda.scenario.helpers import damaged, edited, faults_of

TV = """\
nodes:
  home: {prefixes: [10.7.0.0/24, "2001:DB8:7:0::/48"]}
  core: {prefixes: [10.7.0.128/25]}
links:
  - {from: origin, to: core, capacity: 10}
  - {from: core, to: home, capacity: 10}
flows:
  - name: tv
    source: origin
    destination: home
    utility: video-hd
    match: {protocol: tcp, source_port: 443, destination: 10.7.0.12}
    demand: measured
  - {name: rest, source: origin, destination: home, utility: elastic, match: {}}
  - {name: call, source: home, destination: origin, utility: voice,
     match: {destination_port: 5000-5010, dscp: ef}}
"""


def plans_of(text):
    scenario = parse(text, "net.yaml")
    return split(scenario, settings_for(scenario))


def test_each_node_is_told_only_its_own():
    plans = plans_of(TV).plans
    assert (plans["home"].prefixes, plans["origin"].prefixes) == (
        ("10.7.0.0/24", "2001:db8:7::/48"),
        (),
    )
    rest, tv = plans["origin"].flows
    assert (rest.match, rest.demand) == (Match(), "declared")
    assert (tv.match, tv.demand) == (Match("tcp", None, "10.7.0.12/32", (443, 443)), "measured")
    assert plans["home"].flows[0].match == Match(destination_port=(5000, 5010), dscp=46)


def test_they_are_written_back_and_meet_the_schema():
    scenario = parse(edited("5000-5010", "[5000, 5010]", TV), "net.yaml")
    assert parse(dump(scenario), "net.yaml") == scenario == parse(TV, "net.yaml")
    for text in (TV, dump(scenario)):
        jsonschema.validate(yaml.safe_load(text), json_schema())


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("10.7.0.0/24", "10.7.0.1/24", ":2: nodes.home.prefixes[0]: '10.7.0.1/24' has host bits"),
        ("10.7.0.0/24", "10.7/16", "expected an address or a prefix"),
        ("10.7.0.128/25", "198.18.0.0/24", "kept for the nodes' own addresses"),
        ("10.7.0.128/25", "10.7.0.0/24", ":3: nodes.core.prefixes[0]: duplicate prefix"),
        ("10.7.0.12}", "10.8.0.12}", ":12: flows[0].match.destination: 10.8.0.12/32 is not in"),
        ("10.7.0.12}", "10.7.0.200}", "but behind 'core'"),
        ("protocol: tcp", "protocol: tpc", "did you mean 'tcp'"),
        ("protocol: tcp", "protocol: icmp", "icmp has no ports"),
        ("protocol: tcp", "source: '2001:db8::1'", "mix IPv4 and IPv6"),
        ("source_port", "sport", "did you mean 'source_port'"),
        ("443", "65536", "flows[0].match.source_port: expected a port from 1 to 65535"),
        ("5000-5010", "5010-5000", "starts with its lower end"),
        ("dscp: ef", "dscp: 64", "expected 0 to 63"),
        ("demand: measured", "demand: 5", "a rate belongs in `max_rate`"),
        ("demand: measured", "demand: measure", "did you mean 'measured'"),
        ("match: {}", "match: {dscp: 8}", "ties with the match of flow"),
        ("match: {}", "match: tcp", "expected a mapping"),
    ],
)
def test_a_mistake_is_named(old, new, said):
    (fault,) = faults_of(edited(old, new, TV))
    assert said in fault


def test_a_step_may_not_make_a_tie_but_may_hand_a_match_on():
    same = "{protocol: tcp, source_port: 443, destination: 10.7.0.12}"
    (fault,) = faults_of(f"{TV}timeline:\n  - flows: {{rest: {{match: {same}}}}}\n")
    assert "timeline[0].flows.rest.match: ties with the match of flow 'tv'" in fault
    scenario = parse(f"{TV}timeline:\n  - flows: {{rest: {{match: {same}}}, tv: null}}\n", "net")
    assert list(scenario.over_time())[-1][1].flows[0].match.source_port == 443


def test_a_loopback_prefix_is_refused_only_where_packets_are_carried():
    network = plans_of(edited("10.7.0.128/25", "127.0.0.0/8", TV))
    with pytest.raises(dpda.InputError, match="of 'core' is loopback"):
        with_packets(network)


def test_damage_gives_only_input_errors():
    refused = 0
    for content in damaged(TV, 200):
        try:
            parse(content.decode(errors="replace"), "net.yaml")
        except dpda.InputError:
            refused += 1
    assert refused > 100
