"""A request is held to the rules of a scenario's flow."""

import json
import math

import msgspec
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dpda.errors import InputError
from dpda.running.plans import settings_for, split
from dpda.scenario import Flow
from dpda.scenario.utilities import SPECS
from dpda.scenario.validation import validate
from node_daemon.model import plan
from node_daemon.process.applications.messages import BadRequest
from node_daemon.process.applications.requests import KEYS, UTILITIES
from node_daemon.process.applications.routes import handle
from tests.node_daemon.process.applications.support import BODY, PLAN, Bench

LINKS = [{"from": "a", "to": "b", "capacity": 10}, {"from": "b", "to": "c", "capacity": 5}]
NODES = {"a": {}, "b": {"prefixes": ["10.2.0.0/16"]}, "c": {"prefixes": ["10.2.3.0/24"]}}


def plan_for(*flows):
    scenario = validate({"nodes": NODES, "links": LINKS, "flows": list(flows)}, "test")
    return split(scenario, settings_for(scenario)).plans["a"]


def refusal(bench, name="f", **keys):
    with pytest.raises(BadRequest) as caught:
        bench.put(name, **keys)
    assert caught.value.status == 400
    return str(caught.value)


def test_a_request_has_the_keys_of_a_scenarios_flow():
    assert KEYS.keys() == Flow.model_fields.keys() - {"name", "source"} | {"lease"}
    assert {kind: {"type", *keys} for kind, (keys, _) in UTILITIES.items()} == {
        kind: set(spec.model_fields) for kind, spec in SPECS.items()
    }


sound = st.sampled_from([0.5, 1, 2, 7])
odd = st.sampled_from([0, -1, 1e-31, 1e31, 101, math.nan, math.inf, True, None, [], {}, "x"])
number = st.one_of(sound, sound.map(float), sound.map(lambda x: x + 1), odd)
numbers = st.one_of(st.just([1, 2]), st.just([0, 4]), st.lists(number, max_size=3), odd)
LISTS = "rates", "values", "coefficients"
utility = st.one_of(
    st.fixed_dictionaries(
        {"type": st.just(kind)} | {key: numbers if key in LISTS else number for key in keys}
    )
    for kind, (keys, _) in UTILITIES.items()
)
matches = [{}, {"destination": "10.2.3.4"}, {"dscp": 64}, {"source_port": "1-9"}, {"port": 1}, 3]
other_keys = st.one_of(
    *(st.tuples(st.just(key), number) for key in ("weight", "headroom", "min_rate", "max_rate")),
    st.tuples(st.just("destination"), st.sampled_from(["a", "c", "d", "", 7, None, ["b"]])),
    st.tuples(st.just("match"), st.sampled_from(matches)),
    st.tuples(st.just("demand"), st.sampled_from(["measured", "declared", 5, None, []])),
    st.tuples(st.just("utility"), st.sampled_from([{"type": "log"}, {"type": "x"}, {}, None])),
)


@settings(max_examples=250, derandomize=True, deadline=None)
@given(st.one_of(st.just(BODY["utility"]), utility), st.lists(other_keys, max_size=2).map(dict))
def test_a_node_takes_what_a_scenario_takes_and_makes_the_same_flow(utility, keys):
    body = {"destination": "b", "utility": utility} | keys
    if body["destination"] is None:
        body.pop("match", None)  # which only a node may find a destination by
    try:
        expected = plan_for({"name": "a/f", "source": "a", **body}).flows
    except InputError:
        expected = ()
    bench = Bench(plan.Plan("a", PLAN.links[:1]))
    try:
        bench.put("f", **body)
    except BadRequest as error:
        assert error.status == 400
    assert bench.take() == expected


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"max_rat": 1}, "did you mean 'max_rate'?"),
        ({"source": "b"}, "unknown key 'source'"),
        ({"max_rate": "5 Mbit/s"}, "max_rate: expected a number"),
        ({"utility": "video-hd"}, "utility: expected a mapping"),
        ({"utility": {"type": "points", "rates": [2, 1], "values": [1, 1]}}, "utility.rates[1]"),
        ({"utility": {"type": "points", "rates": [1] * 1001, "values": []}}, "limit of 1,000"),
        ({"lease": 0}, "lease: must be above 0"),
        ({"destination": "bb"}, "unknown node 'bb'"),
        ({"destination": None}, "destination: is required"),
        ({"destination": None, "match": {"destination": "10.9.0.1"}}, "no node has 10.9.0.1"),
        ({"next_hops": {"a": ["b"]}}, "next_hops: the other nodes know only"),
        ({"name": "x%2Fy"}, "slash"),
        ({"name": "x%0A"}, "control character"),
        ({"name": "%FF"}, "not UTF-8"),
        ({"name": "x" * 201}, "limit of 200"),
    ],
)
def test_a_refusal_names_the_place_and_the_cause(keys, words):
    bench = Bench()
    assert words in refusal(bench, **keys)
    assert bench.take() == ()


@pytest.mark.parametrize(
    "body", [b"", b"[]", b"\xff", b"[" * 50_000, b"9" * 5000, b'{"weight": 1, "weight": 2}']
)
def test_a_body_that_is_no_flow_is_a_bad_request(body):
    with pytest.raises(BadRequest) as caught:
        handle(Bench().leases, "PUT", b"/flows/f", body, 0.0)
    assert caught.value.status == 400
    json.dumps(str(caught.value)).encode()


def test_headroom_leaves_a_flow_that_the_collector_can_read():
    bench = Bench()
    bench.put("f", utility={"type": "sigmoid", "midpoint": 1, "steepness": 5e-324}, headroom=100)
    assert msgspec.convert(msgspec.to_builtins(bench.take()[0]), plan.Flow) == bench.take()[0]


def test_the_longest_prefix_gives_the_destination():
    bench = Bench()
    for name, address in {"far": "10.2.9.9", "near": "10.2.3.9"}.items():
        bench.put(name, destination=None, match={"destination": address})
    assert [flow.destination for flow in bench.take()] == ["b", "c"]


def test_a_node_that_has_heard_of_no_prefixes_says_to_try_again():
    with pytest.raises(BadRequest) as caught:
        Bench(prefixes={}).put("f", destination=None, match={"destination": "10.2.9.9"})
    assert caught.value.status == 429


def test_a_match_may_not_tie_with_another_flows():
    planned = {"name": "tv", "source": "a", **BODY, "match": {"source_port": 443}}
    bench = Bench(plan_for(planned))
    assert "flow 'tv'" in refusal(bench, match={"destination_port": 80})
    bench.put("f", match={"source_port": 443, "destination_port": 80})
    bench.put("f", match={"source_port": 443, "destination_port": 80}, weight=2)
    assert "flow 'a/f'" in refusal(bench, "g", match={"source_port": 443, "destination_port": 80})


def test_next_hops_join_the_class_that_the_scenario_has_for_them():
    route = {"destination": "c", "next_hops": {"a": ["b"], "b": ["c"]}}
    bench = Bench(plan_for({"name": "tv", "source": "a", **BODY, **route}))
    bench.put("f", **route)
    assert bench.take() == (msgspec.structs.replace(bench.node.plan.flows[0], name="a/f"),)


def test_the_papers_method_takes_only_polynomials():
    bench = Bench(msgspec.structs.replace(PLAN, settings=plan.Settings("dpda")))
    assert "needs a polynomial" in refusal(bench)
    assert bench.put("f", utility={"type": "polynomial", "coefficients": [0, 1]}).state == "pending"
