"""Small networks whose optimum is known."""

import math

from dpda.scenario import Scenario


def network(links, flows):
    """Links are (from, to, capacity); a flow goes from a to b unless it says otherwise."""
    ends = {"source": "a", "destination": "b"}
    return Scenario.model_validate(
        {
            "links": [{"from": tail, "to": head, "capacity": size} for tail, head, size in links],
            "flows": [{"name": f"f{n}"} | ends | flow for n, flow in enumerate(flows)],
        }
    )


def triangle(unit=1.0, worth=1.0):
    """Concave, over two paths. The best rates are 16/7, 16/7 and 108/7."""
    flow = {"utility": {"type": "log", "scale": unit}, "next_hops": {"a": ["b", "c"], "c": ["b"]}}
    links = [(tail, head, 10 * unit) for tail, head in ("ab", "ac", "cb")]
    return network(links, [flow | {"weight": worth * weight} for weight in (1, 1, 5)])


TRIANGLE = 2 * math.log(23 / 7) + 5 * math.log(115 / 7)
