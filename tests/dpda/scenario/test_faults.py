"""Each kind of bad scenario is refused with its line, its field and its cause."""

import json

import pytest
import yaml

from dpda.scenario import limits, oversize, parse
from tests.dpda.scenario.helpers import LINE, edited, faults_of

LADDER = "type: ladder, rates: [1, 3], values: [4, 9]"


def with_hops(hops):
    return "video}", f"video, next_hops: {{{hops}}}}}"


@pytest.mark.parametrize(
    ("old", "new", "start", "cause"),
    [
        ("capacity: 10", "capcity: 10", "2: links[0].capcity", "did you mean 'capacity'?"),
        ("from: alpha", "source: alpha", "2: links[0].source", "did you mean 'from'?"),
        ("flows:", "Flows:", "6: Flows", "did you mean 'flows'?"),
        ("rates:", "rate:", "5: utilities.video.rate", "did you mean 'rates'?"),
        ("video}", "{type: log, scal: 1}}", "7: flows[0].utility.scal", "did you mean 'scale'?"),
        (", capacity: 5", "", "3: links[1].capacity", "missing"),
        ("y: 5", "y: -1", "3: links[1].capacity", "cannot be negative"),
        ("y: 5", "y: .nan", "3: links[1].capacity", "not '.nan'"),
        ("y: 5", "y: NaN", "3: links[1].capacity", "finite"),
        ("y: 5", "y: 1e-200", "3: links[1].capacity", "limit"),
        ("y: 5", "y: 5 GB", "3: links[1].capacity", "bits or bytes"),
        ("y: 5", "y: 5 knots", "3: links[1].capacity", "unknown unit 'knots'"),
        ("y: 5", "y: '2,5'", "3: links[1].capacity", "decimal point"),
        ("y: 5", "y: 2,5", "3: links[1].5", "decimal comma"),
        ("y: 5", "y: 5, capacity: 6", "3: links[1].capacity", "duplicate key"),
        ("y: 5", "y: 5, mode: one-way", "3: links[1].mode", "did you mean 'oneway'?"),
        ("y: 5", "y: 5, weight: 1e-20", "3: links[1].weight", "is lost beside"),
        ("y: 5", "y: 5, impairment: {loss: 100%}", "3: links[1].impairment.loss", "below 1"),
        ("y: 5", "y: 5, impairment: {delay: -1s}", "3: links[1].impairment.delay", "duration"),
        ("to: gamma", "to: beta", "3: links[1]", "joins 'beta' to itself"),
        ("util", "  - {from: beta, to: alpha, capacity: 1}\nutil", "4: links[2]", "links[0]"),
        ("links", "version: 2\nlinks", "1: version", "reads version 1"),
        ("links", "nodes: {gama: {}}\nlinks", "1: nodes.gama", "did you mean 'gamma'?"),
        ("links", "nodes: {beta: {position: [1]}}\nlinks", "1: nodes.beta.position", "two"),
        ("ladder", "lader", "5: utilities.video.type", "did you mean 'ladder'?"),
        ("type: ladder, ", "", "5: utilities.video", "needs a `type`"),
        ("[1, 3]", "[3, 1]", "5: utilities.video.rates[1]", "sorted"),
        ("[1, 3]", "[1, 1]", "5: utilities.video.rates[1]", "increasing"),
        ("[4, 9]", "[9, 4]", "5: utilities.video.values[1]", "cannot fall"),
        ("[4, 9]", "[-4, 9]", "5: utilities.video.values[0]", "negative"),
        ("[4, 9]", "[4]", "5: utilities.video.values", "one value for each rate"),
        (LADDER, "type: alpha_fair, alpha: -1", "5: utilities.video.alpha", "negative"),
        (LADDER, "type: polynomial, coefficients: [1]", "5: utilities.video.coeff", "two"),
        (LADDER, f"type: polynomial, coefficients: {[1] * 18}", "5: utilities.video", "order 17"),
        ("video}", "vidoe}", "7: flows[0].utility", "did you mean 'video'?"),
        ("video}", "video, weight: 0}", "7: flows[0].weight", "above 0"),
        ("video}", "video, min_rate: 2, max_rate: 1}", "7: flows[0].min_rate", "above max_rate"),
        ("name: f1", 'name: "\\e[2J"', "7: flows[0].name", r"'\x1b[2J' holds a control"),
        ("source: alpha", "source: alpah", "7: flows[0].source", "did you mean 'alpha'?"),
        ("source: alpha", "source: gamma", "7: flows[0].destination", "also the source"),
        ("beta, to: gamma", "gamma, to: beta, mode: oneway", "7: flows[0].dest", "unreachable"),
        (*with_hops("alpha: [beta], beta: [alpha, gamma]"), "7: flows[0].next_hops", "loop"),
        (*with_hops("alpha: [beta]"), "7: flows[0].next_hops", "no next hop at 'beta'"),
        (*with_hops("alpha: [gamma]"), "7: flows[0].next_hops.alpha[0]", "no link carries"),
        (*with_hops("alpha: [bta]"), "7: flows[0].next_hops.alpha[0]", "unknown node 'bta'"),
        (*with_hops("alpha: [beta], beta: [gamma, gamma]"), "7: flows[0].next", "duplicate"),
        ("  - {from: beta", "\t- {from: beta", "3: not valid YAML", "tab"),
        ("flows:", "---\nflows:", "6: a second document", "holds one"),
        ("y: 5", "y: *five", "3: no anchor", "'five'"),
        ("y: 5", "y: \a", "3: holds", "control character"),
    ],
)
def test_one_fault_gives_one_message(old, new, start, cause):
    [message] = faults_of(edited(old, new))
    assert message.startswith(f"net.yaml:{start}")
    assert cause in message


def test_faults_within_parts_and_between_them_come_together():
    text = edited("capacity: 10", "capacity: -10")
    text += "  - {name: f1, source: alpha, destination: delta, utility: video, weight: x}\n"
    assert [message.split(": ")[:2] for message in faults_of(text)] == [
        ["net.yaml:2", "links[0].capacity"],
        ["net.yaml:8", "flows[1].weight"],
        ["net.yaml:8", "flows[1].name"],
        ["net.yaml:8", "flows[1].destination"],
    ]


def test_json_faults_have_lines_too():
    text = json.dumps(yaml.safe_load(edited("y: 5", "y: -5")), indent="\t")
    line = text[: text.index("-5")].count("\n") + 1
    [fault] = faults_of(text)
    assert fault == f"net.yaml:{line}: links[1].capacity: cannot be negative, but is -5"
    assert "duplicate key 'links'" in faults_of('{"links": [], ' + text[1:])[0]


def test_names_that_only_look_alike_are_told_apart():
    text = edited("source: alpha", "source: cafe\u0301").replace("alpha", "caf\u00e9")
    assert r"looks like 'caf\xe9' but is encoded as 'cafe\u0301'" in faults_of(text)[0]


def test_a_flood_of_faults_is_cut_short():
    messages = faults_of(LINE + LINE.splitlines(keepends=True)[-1] * 150)
    assert (len(messages), messages[-1]) == (101, "... and 50 more")


@pytest.mark.parametrize("text", ["[" * 100_000, '{"a":' * 100_000, "- " * 100_000])
def test_deep_nesting_is_refused(text):
    assert faults_of(text) == ["net.yaml:1: nested deeper than the limit of 32"]


def test_runaway_aliases_are_refused():
    layers = [f"a{n + 1}: &a{n + 1} [{f'*a{n}, ' * 9}]" for n in range(20)]
    assert "expands to more than the limit" in faults_of("\n".join(["a0: &a0 x", *layers]))[0]


@pytest.mark.parametrize(("limit", "noun"), [("NODES", "3 nodes"), ("LINKS", "2 links")])
def test_sizes_are_limited(monkeypatch, limit, noun):
    monkeypatch.setattr(limits, limit, 1)
    assert f"{noun}, past the limit of 1" in faults_of(LINE)[0]


def test_too_many_flows_are_refused_unread():
    text = json.dumps({"flows": [0] * (limits.FLOWS + 1)})
    assert faults_of(text) == ["net.yaml: at least 250,001 flows, past the limit of 250,000"]


SIZED = """\
nodes: {a: {host: x}, Köln: {host: x}, c: {host: x}}
links:  # from: nowhere, to: never
  - {from: a, to: Köln, capacity: 1}
  - {from: "K\\xF6ln", to: 'c', capacity: 1}
#  - {from: c, to: d, capacity: 1}
flows:
  - {name: f, source: a, destination: c, utility: voice, next_hops: {a: [Köln], Köln: [c]}}
  - {name: g, source: a, destination: c, utility: voice}
timeline:
  - {links: [{from: a, to: c, capacity: 1}]}
  - {flows: {g: null}}
"""
LAYOUTS = {
    "by hand": lambda data: SIZED,
    "blocks": yaml.safe_dump,
    "brackets": lambda data: "".join(
        f"{key}: {yaml.safe_dump(value, default_flow_style=True, width=999)}"
        for key, value in data.items()
    ),
    "json": json.dumps,
}
SIZES = {"NODES": 3, "LINKS": 2, "FLOWS": 2, "STEPS": 2}


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("limit", SIZES)
def test_sizes_are_counted_before_parsing_and_never_too_high(monkeypatch, layout, limit):
    text = LAYOUTS[layout](yaml.safe_load(SIZED))
    monkeypatch.setattr(oversize, "SMALL", 0)
    monkeypatch.setattr(limits, limit, SIZES[limit])
    assert len(parse(text).flows) == 2
    monkeypatch.setattr(limits, limit, SIZES[limit] - 1)
    [message] = faults_of(text)
    assert f"{SIZES[limit]} {limit.lower()}, past the limit" in message
    assert ("at least" in message) == ((layout, limit) != ("brackets", "STEPS"))


def test_a_huge_ladder_ends_the_reading():
    text = edited("[1, 3]", str(list(range(1, 20_000)))) + "]not reached"
    assert faults_of(text) == [
        "net.yaml:5: utilities.video.rates: has more entries than the limit of 1,000"
    ]
