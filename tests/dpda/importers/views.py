"""An import's result, in forms that are short to compare."""


def links(result):
    return [(link.tail, link.head, link.capacity, link.mode) for link in result.scenario.links]


def demands(result):
    return [(flow.source, flow.destination, flow.max_rate) for flow in result.scenario.flows]


def positions(result):
    return {name: node.position for name, node in result.scenario.nodes.items()}


def notes(result):
    return "\n".join(result.notes)


def weights(result):
    return [link.weight for link in result.scenario.links]


def over_time(result):
    """The demands at the start and after each step, by their flows' names."""
    return [
        {flow.name: flow.max_rate for flow in scenario.flows}
        for _, scenario in result.scenario.over_time()
    ]
