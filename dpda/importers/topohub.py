"""The topologies of the optional TopoHub package, which are node-link JSON files."""

from importlib import resources
from pathlib import Path

from dpda.errors import InputError
from dpda.scenario.faults import printable, some, suggest

PREFIX = "topohub:"


def catalogue() -> dict[str, Path]:
    """Each topology's file, by a name such as `topozoo/Abilene`."""
    try:
        data = Path(str(resources.files("topohub") / "data"))
    except ModuleNotFoundError:
        raise InputError(f"{PREFIX} needs the optional package: pip install topohub") from None
    files = sorted(data.rglob("*.json"))
    return {file.relative_to(data).as_posix().removesuffix(".json"): file for file in files}


def find(reference: str) -> Path:
    """The file for `topohub:GROUP/NAME`. The group may be left out if the name is unique."""
    name, files = reference.removeprefix(PREFIX), catalogue()
    matches = [key for key in files if f"/{key}".lower().endswith(f"/{name}".lower())]
    if len(matches) == 1:
        return files[matches[0]]
    if matches:
        raise InputError(f"{printable(reference)}: could be {some(matches)}; name one in full")
    groups = sorted({key.partition("/")[0] for key in files})
    hint = suggest(name, files) or f"; expected GROUP/NAME, with a group of {some(groups)}"
    raise InputError(f"{printable(reference)}: no such topology{hint}")
