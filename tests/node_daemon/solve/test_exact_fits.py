"""Rungs that fill links exactly, as in textbooks. An iterate reaches that only in the limit."""

import dpda
from dpda.reference import solve_exact
from tests.networks import ladder, scenario_of


def network(links, flows):
    """Each link is its ends and capacity, and each flow its ends, rung and value."""
    return scenario_of(
        [(a, b, int(capacity)) for a, b, capacity in links.split()],
        [(a, b, ladder([int(rung)], [int(value)])) for a, b, rung, value in flows.split()],
    )


def test_a_flow_with_one_path_keeps_its_rung_beside_one_with_two():
    square = [("a", "b", 3), ("b", "d", 3), ("a", "c", 2), ("c", "d", 2)]
    flows = [("a", "d", ladder([2], [value])) for value in (1, 2, 3)]
    flows.append(("a", "d", ladder([1], [1]), {"next_hops": {"a": ["b"], "b": ["d"]}}))
    result = dpda.solve(scenario_of(square, flows), engine="memory")
    assert (result.utility, result.recovery_end) == (6, "gap_closed")


def test_a_branch_whose_rounding_loses_a_rung_is_taken_up_again():
    scenario = network("ab2 bd5 ac3 cd2 de5 ce3", "da35 eb34 db32 ae32 ed32 eb25 de31 ba24")
    result = dpda.solve(scenario, engine="memory")
    assert (result.utility, result.recovery_end) == (19, "search_exhausted")
    assert solve_exact(scenario).utility == 19


def test_the_search_is_not_called_exhausted_while_a_better_allocation_exists():
    scenario = network("ab4 bd5 ac2 cd4 bc3 de5", "dc31 ae14 ad36 bc23 ca25 dc32 bc24 be22")
    result = dpda.solve(scenario, engine="memory")
    assert result.recovery_end == "budget_spent" or result.utility == solve_exact(scenario).utility
