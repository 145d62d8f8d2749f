"""Options that `dpda run` and `dpda deploy` share, and the network that they describe."""

from collections.abc import Callable
from typing import Any, TypeVar, get_args

import click
from pydantic import ValidationError

from coordinator.storage.network import Network
from dpda.errors import InputError
from dpda.running.plans import settings_for, split
from dpda.scenario import Impairment, Scenario, parse_duration
from node_daemon.model.plan import Method, RoutingRule, Settings

Command = TypeVar("Command", bound=Callable[..., Any])

DEFAULTS = Settings()
IMPAIRMENTS = ("delay", "jitter", "loss", "seed")


class Duration(click.ParamType):  # type: ignore[type-arg]
    name = "seconds"

    def convert(
        self, value: Any, param: click.Parameter | None, ctx: click.Context | None
    ) -> float:
        try:
            seconds = parse_duration(value)
        except ValueError as error:
            self.fail(str(error), param, ctx)
        return seconds if seconds > 0 else self.fail("must be more than 0", param, ctx)


_NETWORK_OPTIONS = [
    click.option("--method", type=click.Choice(get_args(Method)), help="[default: the scenario's]"),
    click.option(
        "--routing",
        type=click.Choice(get_args(RoutingRule)),
        help="The next hops of flows that give none.  [default: the scenario's]",
    ),
    click.option(
        "--tol",
        type=click.FloatRange(0, 1, min_open=True, max_open=True),
        help=f"Certified gap at which the relaxation is solved.  [default: {DEFAULTS.tol}]",
    ),
    click.option(
        "--max-rounds",
        type=click.IntRange(1, 2**53),
        help=f"Give up after this many rounds.  [default: {DEFAULTS.max_rounds}]",
    ),
    click.option(
        "--recovery-rounds",
        type=click.IntRange(0, 2**53),
        help="Rounds to spend improving the allocation.  [default: by the longest route]",
    ),
    click.option(
        "--disturbance-price",
        type=click.FloatRange(0, 1e6),
        help="After a change, what lowering a flow must gain, as a share of its utility plus the"
        " mean flow's."
        f"  [default: {DEFAULTS.disturbance_price}]",
    ),
    click.option("--hops/--no-hops", default=True, help="List each flow's hops in the result."),
    click.option(
        "--write-off",
        type=Duration(),
        help=f"Silence after which a neighbour is given up.  [default: {DEFAULTS.write_off:g}]",
    ),
    click.option(
        "--start-wait",
        type=Duration(),
        help=f"Wait for a neighbour that has not started.  [default: {DEFAULTS.start_wait:g}]",
    ),
    click.option("--delay", metavar="TIME", help="Delay every control message, e.g. 20ms."),
    click.option("--jitter", metavar="TIME", help="Delay each by up to this much more."),
    click.option("--loss", metavar="SHARE", help="Lose control messages, e.g. 5%."),
    click.option("--seed", type=int, help="For the jitter and the loss."),
]

timeout_option = click.option("--timeout", type=Duration(), help="End the run after this long.")
keep_running_option = click.option(
    "--keep-running", is_flag=True, help="Stay up after the result, for faults and `dpda apply`."
)


def network_options(command: Command) -> Command:
    """Adds the options that `network_for` takes."""
    for option in reversed(_NETWORK_OPTIONS):
        command = option(command)
    return command


def network_for(scenario: Scenario, hops: bool = True, **options: Any) -> Network:
    impairment = {
        name: value for name in IMPAIRMENTS if (value := options.pop(name, None)) is not None
    }
    if impairment:
        earlier = scenario.impairment.model_dump() if scenario.impairment else {}
        try:
            merged = Impairment.model_validate({**earlier, **impairment})
        except ValidationError as error:
            first = error.errors()[0]
            cause = first["msg"].removeprefix("Value error, ")
            raise InputError(f"--{first['loc'][0]}: {cause}") from None
        scenario = scenario.model_copy(update={"impairment": merged})
    chosen = options.get("routing") is not None
    return split(scenario, settings_for(scenario, **options), hops, routing_chosen=chosen)
