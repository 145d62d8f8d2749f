"""A run as Prometheus metrics. By its conventions, rates are in bytes per second."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from prometheus_client import generate_latest
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, Metric
from prometheus_client.registry import Collector

from coordinator.storage.records import RunState
from coordinator.storage.result import Result
from dpda.scenario.units import BITS_PER_SECOND

CONTENT_TYPE = "text/plain; version=0.0.4; charset=utf-8"

Sample = tuple[Sequence[str], float | None]  # label values, and a value unless it is unknown


def state_metrics(state: RunState | None) -> bytes:
    return generate_latest(_Fixed(_of_state(state))) if state else b""


def result_metrics(result: Result | None) -> bytes:
    return generate_latest(_Fixed(_of_result(result))) if result else b""


class _Fixed(Collector):
    def __init__(self, metrics: Iterable[Metric]) -> None:
        self._metrics = metrics

    def collect(self) -> Iterable[Metric]:
        return self._metrics


def _of_state(state: RunState) -> Iterator[Metric]:
    yield _gauge("run_state", "1 for the run's present state.", ["state"], [([state.state], 1)])
    yield _single("revision", "The scenario's revision being solved.", state.revision)
    yield _single("status_timestamp_seconds", "When the collector last wrote.", state.updated)
    if progress := state.progress:
        yield _single("progress_utility", "The best utility so far.", progress.utility)
        yield _single("progress_upper_bound", "The best bound so far.", progress.upper_bound)

    nodes = state.nodes.items()
    yield _gauge(
        "node_up",
        "Whether the collector hears from the node.",
        ["node"],
        (([name], node.state not in ("absent", "silent")) for name, node in nodes),
    )
    yield _gauge(
        "node_state",
        "1 for the node's present state.",
        ["node", "state"],
        (([name, node.state], 1) for name, node in nodes),
    )
    for name, meaning, field in (
        ("node_rounds", "Rounds that the node has run.", "round"),
        ("node_sent_bytes", "Payload sent to neighbours.", "bytes_sent"),
        ("node_dropped_records", "Records lost while the collector was away.", "dropped"),
    ):
        yield _counter(name, meaning, ["node"], (([n], getattr(node, field)) for n, node in nodes))
    opened = Counter((flow.source, flow.state) for flow in state.opened.values())
    yield _gauge(
        "opened_flows", "Flows that applications hold open.", ["node", "state"], opened.items()
    )
    if state.flows:
        yield from _of_packets(state)


def _of_packets(state: RunState) -> Iterator[Metric]:
    for field, meaning in (("offered", "sent by its source"), ("delivered", "that arrived")):
        flows = (([name], getattr(flow, field).bytes) for name, flow in state.flows.items())
        yield _counter(f"flow_{field}_bytes", f"The flow's packets {meaning}.", ["flow"], flows)
    for field, meaning in (("offered", "queued for the link"), ("carried", "that crossed it")):
        links = (([link.tail, link.head], getattr(link, field).bytes) for link in state.links)
        yield _counter(f"link_{field}_bytes", f"Flows' packets {meaning}.", ["from", "to"], links)


def _of_result(result: Result) -> Iterator[Metric]:
    yield _gauge(
        "result_info",
        "What the stored result answers, and how.",
        ["scenario", "method", "status"],
        [([result.name, result.method, result.status], 1)],
    )
    yield _single("result_revision", "The revision that the result answers.", result.revision)
    yield _single("result_rounds", "Rounds that the result took.", result.rounds)
    yield _single("result_duration_seconds", "Time that the result took.", result.seconds)
    yield _single("utility", "The true utility of the allocation.", result.utility)
    yield _single("upper_bound", "No allocation has a higher utility.", result.upper_bound)
    yield _single("gap_ratio", "The relative gap between utility and bound.", result.gap)

    unit = BITS_PER_SECOND[result.unit] / 8
    flows, links = result.flows.items(), result.links
    yield _gauge(
        "flow_rate_bytes_per_second",
        "The flow's allocated rate.",
        ["flow"],
        (([name], flow.rate * unit) for name, flow in flows),
    )
    yield _gauge(
        "flow_utility",
        "The utility of that rate.",
        ["flow"],
        (([name], flow.utility) for name, flow in flows),
    )
    for name, meaning, field, scale in (
        ("link_capacity_bytes_per_second", "What the link can carry.", "capacity", unit),
        ("link_load_bytes_per_second", "What is allocated on it.", "load", unit),
        ("link_price", "The utility of one more byte per second on it.", "price", 1 / unit),
    ):
        samples = (([link.tail, link.head], getattr(link, field) * scale) for link in links)
        yield _gauge(name, meaning, ["from", "to"], samples)


def _single(name: str, meaning: str, value: float | None) -> Metric:
    return _gauge(name, meaning, [], [([], value)])


def _counter(
    name: str, meaning: str, labels: Sequence[str], samples: Iterable[tuple[Sequence[str], int]]
) -> Metric:
    counter = CounterMetricFamily(f"dpda_{name}", meaning, labels=labels)
    for values, value in samples:
        counter.add_metric(values, value)
    return counter


def _gauge(name: str, meaning: str, labels: Sequence[str], samples: Iterable[Sample]) -> Metric:
    gauge = GaugeMetricFamily(f"dpda_{name}", meaning, labels=labels)
    for values, value in samples:
        if value is not None:
            gauge.add_metric(values, value)
    return gauge
