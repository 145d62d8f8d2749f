"""`dpda examples`: list the bundled scenarios, or print one."""

import click

from dpda.errors import InputError
from dpda.scenario import parse
from dpda.scenario.examples import example_names, example_text
from dpda.scenario.faults import quote, suggest


@click.command("examples")
@click.argument("name", required=False)
def command(name: str | None) -> None:
    """List the bundled examples, or print the one called NAME to start a scenario from."""
    names = example_names()
    if name is None:
        _list(names)
    elif name in names:
        click.echo(example_text(name), nl=False)
    else:
        raise InputError(f"no example is called {quote(name)}{suggest(name, names)}")


def _list(names: list[str]) -> None:
    width = max(map(len, names))
    click.echo(f"{'name':<{width}}  nodes  flows  about")
    for name in names:
        text = example_text(name)
        scenario, about = parse(text, name), text.partition("\n")[0].removeprefix("# ")
        nodes, flows = len(scenario.node_names), len(scenario.flows)
        click.echo(f"{name:<{width}}  {nodes:>5,}  {flows:>5,}  {about}")
