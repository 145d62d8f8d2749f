"""Change over time: a timeline's steps, and the links and flows as each step leaves them."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from typing import Any

from pydantic import ConfigDict, Field, with_config
from typing_extensions import TypedDict  # pydantic cannot read Python 3.11's own

from dpda.scenario import limits
from dpda.scenario.consistency import flow_faults, link_faults, route_faults, unknown_node
from dpda.scenario.faults import Fault, Place, quote
from dpda.scenario.fields import Duration, Headroom, Name, Part, Positive, PositiveRate, Rate
from dpda.scenario.matching import Matches
from dpda.scenario.parts import Arc, Flow, Impairment, Link, Match, Mode, Node
from dpda.scenario.presets import PRESETS
from dpda.scenario.routing import Network
from dpda.scenario.utilities import UtilityOrName
from node_daemon.model.plan import Demand

START = "start"  # what the scenario is called before its first step


# Changes are mappings and not parts, since a key that is absent differs from one that is null.
@with_config(ConfigDict(extra="forbid"))
class FlowChange(TypedDict, total=False):
    """The keys of a flow that change. A new flow needs a source, a destination and a utility."""

    source: Name
    destination: Name
    utility: UtilityOrName
    weight: Positive
    headroom: Headroom
    min_rate: Rate
    max_rate: PositiveRate | None
    next_hops: dict[Name, tuple[Name, ...]] | None
    match: Match | None
    demand: Demand


_Ends = TypedDict("_Ends", {"from": Name, "to": Name})


@with_config(ConfigDict(extra="forbid"))
class LinkChange(_Ends, total=False):
    """A link's ends, and its keys that change. A new link needs a capacity."""

    capacity: Rate
    mode: Mode
    weight: Positive
    impairment: Impairment | None
    groups: tuple[Name, ...]


class Step(Part):
    """What changes at one moment. Everything else stays as the step before left it."""

    name: Name | None = None
    """By default `step 1`, `step 2` and so on."""
    at: Duration | None = None
    """When the step is made, counted from the start's result. Every step has it, or none."""
    links: tuple[LinkChange, ...] = ()
    flows: dict[Name, FlowChange | None] = Field(default={})
    """By name. A flow that is null is gone."""

    def label(self, index: int) -> str:
        return self.name or f"step {index + 1}"


class State:
    """The links and flows at one moment. A step costs in proportion to what it changes."""

    def __init__(
        self, links: Iterable[Link], flows: Iterable[Flow], utilities: Collection[str]
    ) -> None:
        self.links = list(links)
        self.flows = {flow.name: flow for flow in flows}
        self._utilities = dict.fromkeys([*utilities, *PRESETS])
        self._survey_links()

    def take(self, step: Step) -> list[Fault]:
        """Make a step's changes, and return what is wrong with them, placed within the step."""
        faults = list(self._change_links(step)) if step.links else []
        for name, change in step.flows.items():
            faults += self._change_flow(name, change, ("flows", name))
        if len(self.flows) > limits.FLOWS:
            cause = f"leaves {len(self.flows):,} flows, past the limit of {limits.FLOWS:,}"
            faults.append(Fault(("flows",), cause))
        return faults

    def _survey_links(self) -> None:
        self._network = Network(self.links, "downhill", with_down_links=True)
        self._carrier: dict[Arc, int] = {
            arc: index for index, link in enumerate(self.links) for arc in link.arcs()
        }

    def _change_links(self, step: Step) -> Iterator[Fault]:
        places: dict[int, Place] = {}  # of the change to each link
        reshaped = False
        for position, change in enumerate(step.links):
            place, arc = ("links", position), (change["from"], change["to"])
            fields: dict[str, Any] = {k: v for k, v in change.items() if k not in ("from", "to")}
            if (index := self._carrier.get(arc)) is None:
                if faults := list(self._new_link_faults(change, place)):
                    yield from faults
                    continue
                index, reshaped = len(self.links), True
                self.links.append(Link(tail=arc[0], head=arc[1], **fields))
                self._carrier = dict.fromkeys(self.links[index].arcs(), index) | self._carrier
            elif index in places:
                yield Fault(place, f"duplicate link: links[{places[index][1]}] changes it too")
            else:
                if fields.get("mode") == "oneway":
                    fields |= {"tail": arc[0], "head": arc[1]}  # the way that it keeps
                self.links[index] = self.links[index].model_copy(update=fields)
                reshaped |= not fields.keys().isdisjoint(("mode", "weight"))
            places[index] = place
        if reshaped:
            yield from self._reshaping_faults(step, places)

    def _new_link_faults(self, change: LinkChange, place: Place) -> Iterator[Fault]:
        tail, head = change["from"], change["to"]
        ends = {"from": tail, "to": head}
        if unknown := [end for end, node in ends.items() if node not in self._network.graph]:
            for end in unknown:
                fault = unknown_node(self._network, (*place, end), ends[end])
                hint = " at the start (a node that joins later needs one there, with capacity 0)"
                yield fault._replace(cause=fault.cause + hint)
        elif tail == head:
            yield Fault(place, f"joins {quote(tail)} to itself")
        elif not change.get("capacity"):
            yield Fault(
                place,
                f"no link carries traffic from {quote(tail)} to {quote(head)}; "
                "to add one, give it a capacity above 0",
            )

    def _reshaping_faults(self, step: Step, places: dict[int, Place]) -> Iterator[Fault]:
        """What a new link, mode or weight breaks. A capacity can break nothing."""
        before = self._network.graph
        self._survey_links()
        for fault in link_faults(dict(enumerate(self.links))):
            yield fault._replace(place=places.get(int(fault.place[1]), ("links",)))
        if any(arc not in self._carrier for arc in before.edges):
            for flow in self.flows.values():
                if flow.name not in step.flows:
                    faults = route_faults(self._network, flow, ())
                    yield from (fault._replace(place=("links",)) for fault in faults)

    def _change_flow(self, name: str, change: FlowChange | None, place: Place) -> list[Fault]:
        known = self.flows.get(name)
        if change is None:
            if self.flows.pop(name, None) is None:
                return [Fault(place, f"there is no flow {quote(name)} to remove", name, self.flows)]
            return []
        if known:
            flow = known.model_copy(update=change)
        elif missing := [key for key in ("source", "destination", "utility") if key not in change]:
            cause = f"there is no flow {quote(name)}, and a new one needs its {', '.join(missing)}"
            return [Fault(place, cause, name, self.flows)]
        else:
            flow = Flow.model_construct(name=name, **change)
        self.flows[name] = flow
        if own := [fault._replace(place=place + fault.place) for fault in flow.faults()]:
            return own
        return list(flow_faults(self._network, self._utilities, flow, place))


def timeline_faults(
    state: State, steps: Sequence[Step], nodes: Mapping[str, Node]
) -> Iterator[Fault]:
    matches = Matches(nodes)
    matches.add(((), flow) for flow in state.flows.values())
    for index, step in enumerate(steps):
        faults = [*_time_faults(steps, index), *state.take(step)]
        matches.remove(step.flows)
        changed = [name for name in step.flows if name in state.flows]
        faults += matches.add((("flows", name), state.flows[name]) for name in changed)
        for fault in faults:
            yield fault._replace(place=("timeline", index, *fault.place))


def _time_faults(steps: Sequence[Step], index: int) -> Iterator[Fault]:
    at, before = steps[index].at, steps[max(index - 1, 0)].at
    rule = "either every step has `at`, or none has"
    if at is None:
        if before is not None:
            yield Fault((), f"has no time, and the step before has: {rule}")
    elif before is None:
        yield Fault(("at",), f"the step before has no time: {rule}")
    elif at < before:
        yield Fault(("at",), f"{at:.12g} s is earlier than the step before, at {before:.12g} s")
    elif at > limits.SECONDS:
        yield Fault(("at",), f"{at:.12g} s is past the limit of {limits.SECONDS:,} s")
