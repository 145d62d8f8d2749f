import msgspec
import pytest

from node_daemon.process.applications.messages import MOST_FLOWS, BadRequest
from tests.node_daemon.process.applications.support import PLAN, Bench


@pytest.fixture
def bench():
    """With the flow `f` allocated at 3."""
    bench = Bench()
    bench.put("f", lease=10)
    bench.answer(bench.take(), {"a/f": 3.0})
    return bench


def standing(bench, name="f"):
    answer = bench.leases.get(name)
    return answer.state, answer.rate


def test_a_renewal_changes_nothing_but_the_end(bench):
    before = bench.leases.get("f")
    assert bench.put("f", now=8, lease=10) == before
    assert (bench.leases.expire(17.9), len(bench.take()), bench.asking.count) == ([], 1, 1)
    assert (bench.leases.expire(18), bench.take()) == (["f"], ())


def test_a_change_is_pending_until_a_pass_that_knew_of_it(bench):
    earlier = bench.take()
    bench.put("f", min_rate=50)
    bench.answer(earlier, {"a/f": 1.0})
    assert standing(bench) == ("pending", 1.0)
    bench.answer(bench.take(), {"a/f": 0.0}, refused=("a/f",))
    assert standing(bench) == ("refused", 0.0)
    assert "min_rate, 50," in bench.leases.get("f").reason


def test_a_change_that_leaves_the_rate_is_answered_too(bench):
    revision = bench.put("f", weight=2).revision
    bench.answer(bench.take(), {})
    assert standing(bench) == ("allocated", 3.0)
    assert bench.leases.get("f").revision > revision


def test_a_change_that_is_undone_at_once_keeps_its_answer(bench):
    bench.put("f", weight=2)
    bench.put("f")
    assert standing(bench) == ("allocated", 3.0)


@pytest.mark.parametrize(
    "leave", [lambda bench: bench.leases.delete("f"), lambda bench: bench.put("f", destination="c")]
)
def test_a_flow_that_leaves_and_is_back_at_once_is_new_to_the_node(bench, leave):
    revision = bench.leases.get("f").revision
    leave(bench)
    assert bench.put("f").revision > revision
    assert standing(bench) == ("pending", 0.0)
    assert (len(bench.take()), bench.asking.count) == (1, 3)  # once without it, and once with
    bench.answer(bench.take(), {"a/f": 3.0})
    assert standing(bench) == ("allocated", 3.0)


def test_a_bad_change_leaves_the_flow_as_it_was(bench):
    before = bench.take()
    with pytest.raises(BadRequest):
        bench.put("f", destination="nowhere")
    assert (bench.take(), standing(bench)) == (before, ("allocated", 3.0))


def test_a_destination_that_is_out_of_reach_is_still_one(bench):
    bench.leases.learn({"a": ()})
    bench.put("g")
    bench.answer(bench.take(), {"a/g": 0.0}, stranded=["a/g"])
    assert bench.leases.get("g").reason == "no route leads to 'b'"


def test_past_the_limit_flows_are_still_renewed_but_none_opens(bench):
    for number in range(MOST_FLOWS - 1):
        bench.put(number)
    with pytest.raises(BadRequest) as caught:
        bench.put("more")
    assert caught.value.status == 429
    assert bench.put("f").state == "allocated"


def test_a_new_plan_leaves_flows_alone_unless_it_takes_their_name(bench):
    bench.put("log", utility={"type": "log"})
    (f, log), wider = bench.take(), msgspec.structs.replace(PLAN.links[0], capacity_out=99.0)
    bench.leases.replan(msgspec.structs.replace(PLAN, links=(wider,)))
    assert (log.max_rate, bench.take()) == (15, (f, msgspec.structs.replace(log, max_rate=99)))
    bench.leases.replan(msgspec.structs.replace(PLAN, flows=(f,)))
    assert [answer.name for answer in bench.leases.all()] == ["log"]


def test_measured_demand_stands_in_only_for_a_flow_that_has_its_answer(bench):
    bench.put("g")
    less = [msgspec.structs.replace(flow, max_rate=1.0) for flow in bench.take()]
    bench.asking.measure(less)
    assert [flow.max_rate for flow in bench.take()] == [1, 3]
    bench.answer(bench.take(), {"a/f": 1.0, "a/g": 3.0})
    assert (standing(bench), standing(bench, "g")) == (("allocated", 1.0), ("allocated", 3.0))
    bench.leases.delete("f")
    assert [flow.name for flow in bench.take()] == ["a/g"]
