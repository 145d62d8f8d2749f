"""The scenario format as a JSON Schema."""

from typing import Any

from pydantic.json_schema import GenerateJsonSchema

from dpda.scenario.model import Scenario
from dpda.scenario.utilities import SPECS


def json_schema() -> dict[str, Any]:
    """What a file may hold. Faults between its parts, such as unknown nodes, are beyond this."""
    schema = Scenario.model_json_schema()
    properties, definitions = schema["properties"], schema["$defs"]
    properties["$schema"] = {"type": "string"}
    for section in ("links", "flows"):
        properties[section]["minItems"] = 1
    for section in ("nodes", "utilities"):
        properties[section]["type"] = ["object", "null"]
    properties["timeline"]["type"] = ["array", "null"]
    definitions["Node"]["type"] = ["object", "null"]
    for spec in SPECS.values():  # only Python may leave the type to the class
        definitions[spec.__name__].setdefault("required", []).insert(0, "type")
    return {"$schema": GenerateJsonSchema.schema_dialect, **schema}
