"""Scenarios as people save them, and as we write them."""

import json

import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

from dpda.errors import InputError
from dpda.scenario import Scenario, dump, limits, load, parse
from dpda.scenario.examples import example_text
from node_daemon.model.rules.values import CONTROL_CHARACTER
from tests.dpda.scenario.helpers import LINE, damaged, edited

ACCENTED = LINE.replace("alpha", "Zürich")
AWKWARD = ["NO", "on", "010", "1.10", "1e3", "true", "0x1F", "12:30", "2024-01-01"]


@pytest.fixture
def path(tmp_path):
    return tmp_path / "net.yaml"


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_encodings_and_line_ends(path, encoding, line_end):
    path.write_text(ACCENTED, encoding, newline=line_end)
    assert load(path) == parse(ACCENTED, "net")


@pytest.mark.parametrize(("name", "encoding"), [("Москва", "cp1251"), ("Łódź", "cp1250")])
def test_other_code_pages_must_be_declared(path, name, encoding):
    text = LINE.replace("alpha", name)
    path.write_text(text, encoding)
    with pytest.raises(InputError, match=r"net.yaml:2: the encoding is unclear.*# encoding:"):
        load(path)
    path.write_text(f"# encoding: {encoding}\n{text}", encoding)
    assert load(path).node_names[0] == name


def test_mixed_encodings_are_refused(path):
    path.write_bytes(ACCENTED.encode() + "# café".encode("cp1252"))
    with pytest.raises(InputError, match=r"net.yaml:8: .*mix encodings"):
        load(path)


@pytest.mark.parametrize("name", AWKWARD)
def test_bare_names_stay_as_written(name):
    assert parse(LINE.replace("beta", name)).node_names[1] == name


def test_json_with_its_own_escapes():
    text = LINE.replace("beta", "📡")
    data = {"$schema": "scenario.json", **yaml.safe_load(text)}
    assert parse(json.dumps(data)) == parse(text)


def test_anchors_and_merges():
    text = edited("- {name: f1", "- &first {name: f1") + "  - {name: f2, <<: *first, weight: 2}\n"
    first, second = parse(text).flows
    assert second == first.model_copy(update={"name": "f2", "weight": 2})


def test_a_file_hides_an_example_but_a_folder_does_not(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "campus").write_text(LINE)
    (tmp_path / "paper").mkdir()
    assert (len(load("campus").flows), len(load("paper").flows)) == (1, 8)


def test_unreadable_files(path, monkeypatch):
    with pytest.raises(InputError, match="did you mean the example 'paper'"):
        load("papr")
    with pytest.raises(InputError, match="cannot be read"):
        load(path.parent)
    path.write_text(LINE)
    monkeypatch.setattr(limits, "FILE_BYTES", 100)
    with pytest.raises(InputError, match="larger than the limit"):
        load(path)


names = st.sampled_from(
    [*AWKWARD, "null", "~", "<<", "a: b", "- x", "#", " a", "y", "="]
) | st.text(min_size=1, max_size=8).filter(
    lambda name: name.strip() and not CONTROL_CHARACTER.search(name)
)
numbers = st.floats(-1e30, 1e30)
positive = st.floats(1e-30, 1e30) | st.sampled_from([1e-7, 1e16, 1e22, 1.0])
impairments = st.fixed_dictionaries(
    {}, optional={"delay": positive, "loss": st.floats(0, 0.99), "seed": st.integers(0, 2**62)}
)
rungs = st.lists(positive, min_size=2, max_size=2, unique=True).map(sorted)


def typed(kind, **fields):
    return st.fixed_dictionaries({"type": st.just(kind), **fields})


utilities = st.one_of(
    typed("ladder", rates=rungs, values=rungs),
    typed("points", rates=rungs, values=st.tuples(numbers, numbers)),
    typed("polynomial", coefficients=st.lists(numbers, min_size=2, max_size=9)),
    typed("sigmoid", midpoint=positive, steepness=positive),
    typed("log", scale=positive),
    typed("alpha_fair", alpha=st.floats(0, 5)),
)


@st.composite
def scenarios(draw):
    def extras(**fields):
        return draw(st.fixed_dictionaries({}, optional=fields))

    a, b, c = draw(st.lists(names, min_size=3, max_size=3, unique=True))
    named = draw(st.dictionaries(names, utilities, max_size=2))
    modes = st.sampled_from(["duplex", "shared", "oneway"])
    links = [
        {"from": tail, "to": head, "capacity": draw(positive)}
        | extras(mode=modes, weight=st.floats(0.1, 9), impairment=impairments)
        for tail, head in [(a, b), (b, c)]
    ]
    utility = utilities | st.sampled_from([*named, "voice"])
    flows = [
        {"name": name, "source": a, "destination": c, "utility": draw(utility)}
        | extras(weight=positive, max_rate=positive, next_hops=st.just({a: [b], b: [c]}))
        for name in draw(st.lists(names, min_size=1, max_size=3, unique=True))
    ]
    nodes = {b: extras(position=st.tuples(numbers, numbers), host=names)}
    rest = extras(
        name=names, unit=st.just("Gbit/s"), method=st.just("dpda"), impairment=impairments
    )
    return Scenario(nodes=nodes, links=links, utilities=named, flows=flows, **rest)


def leaves(data):
    if isinstance(data, dict):
        data = [*data, *data.values()]
    return [leaf for part in data for leaf in leaves(part)] if isinstance(data, list) else [data]


@settings(derandomize=True, database=None, deadline=None, max_examples=80)
@given(scenarios())
def test_what_is_written_reads_back_equal(scenario):
    text = dump(scenario)
    assert parse(text, "another name") == scenario

    # Our validation would forgive a number that YAML 1.1 took for text, so look at the types too.
    plain = yaml.safe_load(text)
    assert Scenario.model_validate(plain) == scenario
    ours = leaves(scenario.model_dump(mode="json", by_alias=True))
    assert all(leaf in ours for leaf in leaves(plain))


TIMELINE = """\
timeline:
  - {name: a, flows: {new: {source: studio, destination: hall, utility: {type: log}, min_rate: 1}}}
  - {links: [{from: studio, to: core, capacity: 0, mode: shared}], flows: {new: {max_rate: 2}}}
  - {links: [{from: studio, to: hall, capacity: 3, weight: 2}], flows: {new: null}}
"""


@pytest.mark.parametrize("as_json", [False, True])
def test_damage_never_gives_a_traceback(path, as_json):
    text = example_text("campus").replace("weight: 2", "next_hops: {studio: [core], core: [hall]}")
    text = (json.dumps if as_json else yaml.safe_dump)(yaml.safe_load(text + TIMELINE))
    refused = 0
    for content in damaged(text, copies=500):
        path.write_bytes(content)
        try:
            scenario = load(path)
        except InputError as error:
            assert str(error).startswith(str(path))
            refused += 1
        else:
            for _, moment in scenario.over_time():
                assert all(moment.max_rate(flow) > 0 for flow in moment.flows)
    assert 250 < refused < 500
