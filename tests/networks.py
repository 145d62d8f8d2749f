"""Seeded small scenarios, and an audit of results that shares no code with the nodes."""

import itertools
import math
import random
from collections import Counter
from graphlib import TopologicalSorter

import networkx as nx

from dpda.scenario import Scenario

PAPER_UTILITY = [0, 1.763, -20.718, 88.568, -169.102, 145.167, -44.677]
KINDS = ("ladder", "ladder", "ladder", "points", "sigmoid", "log", "alpha_fair", "polynomial")
SLACK = 1e-9


def scenario_of(links, flows, **fields):
    """Links as (from, to, capacity[, mode]) and flows as (source, destination, utility[, more])."""
    return Scenario.model_validate(
        {
            "name": "test",
            "links": [
                dict(zip(("from", "to", "capacity", "mode"), link, strict=False)) for link in links
            ],
            "flows": [
                {"name": f"f{n}", "source": a, "destination": b, "utility": utility, **dict(*more)}
                for n, (a, b, utility, *more) in enumerate(flows)
            ],
            **fields,
        }
    )


def ladder(rates, values):
    return {"type": "ladder", "rates": rates, "values": values}


def random_utility(chance, kind):
    """A utility, and the fields that its flow needs with it."""
    size = chance.uniform(1, 6)
    count = chance.randint(1, 4)
    rates = list(itertools.accumulate(chance.uniform(0.2, 1) * size / 2 for _ in range(count)))
    values = list(itertools.accumulate(chance.uniform(0.2, 3) for _ in range(count)))
    match kind:
        case "ladder":
            return ladder(rates, values), {}
        case "points":
            table = {"rates": [0, *rates], "values": [0, *chance.sample(values, count)]}
            return {"type": kind, **table}, {}
        case "sigmoid":
            shape = {"midpoint": size / 2, "steepness": chance.uniform(4, 20) / size}
            return {"type": kind, **shape}, {"max_rate": size * 1.5, "weight": values[-1]}
        case "log":
            return {"type": kind, "scale": chance.uniform(0.2, 2)}, {}
        case "alpha_fair":
            return {"type": kind, "alpha": chance.choice([0.5, 1, 2])}, {"max_rate": size * 2}
    return {"type": kind, "coefficients": PAPER_UTILITY}, {"max_rate": size}


def random_scenario(seed, nodes=(3, 7), flows=(2, 9), kinds=KINDS, guarantees=0.15, **fields):
    chance = random.Random(seed)
    names = [f"n{index}" for index in range(chance.randint(*nodes))]
    pairs = {(chance.choice(names[:index]), name) for index, name in enumerate(names) if index}
    pairs |= {tuple(sorted(chance.sample(names, 2), key=names.index)) for _ in names[1:]}
    links = [
        (a, b, round(chance.uniform(1, 7), 1), chance.choice(["duplex", "shared"]))
        for a, b in sorted(pairs)
    ]
    demands = []
    for _ in range(chance.randint(*flows)):
        utility, more = random_utility(chance, chance.choice(kinds))
        if chance.random() < guarantees:
            more["min_rate"] = (
                round(chance.uniform(0.05, 0.6), 2)
                if "rates" not in utility
                else min(0.5, utility["rates"][-1])
            )
        demands.append((*chance.sample(names, 2), utility, more))
    return scenario_of(links, demands, **fields)


def fields_of(scenario):
    """The scenario as plain data, to change and validate again."""
    return scenario.model_dump(by_alias=True, exclude_none=True)


def with_uneven_links(scenario, seed):
    """Links of several lengths, some of them one way, as far as each flow keeps a path."""
    chance, fields = random.Random(seed), fields_of(scenario)
    graph = nx.DiGraph([arc for link in scenario.links for arc in link.arcs()])
    for link in fields["links"]:
        link["weight"], back = chance.choice([1, 1, 2, 5]), (link["to"], link["from"])
        if chance.random() < 0.3:
            graph.remove_edge(*back)
            if all(nx.has_path(graph, flow.source, flow.destination) for flow in scenario.flows):
                link["mode"] = "oneway"
            else:
                graph.add_edge(*back)
    return Scenario.model_validate(fields)


def what_is_left(scenario, result):
    """The scenario with all that the result has lost down."""
    gone = {frozenset(pair) for pair in result.lost_links}
    links = [
        link.model_copy(update={"capacity": 0})
        if {link.tail, link.head} in gone or {link.tail, link.head} & set(result.lost_nodes)
        else link
        for link in scenario.links
    ]
    return scenario.model_copy(update={"links": tuple(links)})


def audit(scenario, result):
    """Assert that the allocation can be installed on what is left of the scenario's network."""
    gone = {frozenset(pair) for pair in result.lost_links}
    scenario = scenario.with_routing(result.routing)
    left = what_is_left(scenario, result)
    for table in result.forwarding.values():
        TopologicalSorter(table.splits).prepare()  # raises on a loop
        assert all(math.isclose(sum(shares.values()), 1) for shares in table.splits.values())
    loads, total = Counter(), 0.0
    for flow in scenario.flows:
        given = result.flows[flow.name]
        low = 0 if flow.name in result.stranded_flows else flow.min_rate
        assert low * (1 - SLACK) <= given.rate <= scenario.max_rate(flow) * (1 + SLACK), flow.name
        allowed = left.next_hops(flow)
        assert (flow.name in result.stranded_flows) == (not allowed), flow.name
        surplus = Counter({flow.source: given.rate, flow.destination: -given.rate})
        for hop in given.hops:
            assert hop.rate > 0
            assert hop.head in allowed[hop.tail]
            assert frozenset((hop.tail, hop.head)) not in gone
            assert not {hop.tail, hop.head} & set(result.lost_nodes)
            surplus[hop.tail] -= hop.rate
            surplus[hop.head] += hop.rate
            loads[hop.tail, hop.head] += hop.rate
        assert all(abs(rest) <= SLACK * given.rate + 1e-12 for rest in surplus.values()), flow.name
        value = flow.weight * float(scenario.shape(flow).value(given.rate))
        total += value if math.isfinite(value) or flow.name not in result.stranded_flows else 0
    for link in scenario.capacities():
        load = loads[link.tail, link.head] + link.shared * loads[link.head, link.tail]
        assert load <= link.capacity * (1 + SLACK), link
    assert math.isclose(result.utility, total, rel_tol=1e-9, abs_tol=1e-12)
    assert result.upper_bound is None or result.upper_bound >= result.utility
