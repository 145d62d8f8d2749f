"""`dpda schema`: print the scenario format as a JSON Schema."""

import json

import click

from dpda.scenario.schema import json_schema


@click.command("schema")
def command() -> None:
    """Print the JSON Schema of scenarios, for editors."""
    click.echo(json.dumps(json_schema(), indent=2))
