"""The scenarios that come with the package."""

from importlib import resources


def example_names() -> list[str]:
    names = (entry.name for entry in resources.files("configs").iterdir())
    return sorted(name.removesuffix(".yaml") for name in names if name.endswith(".yaml"))


def example_text(name: str) -> str:
    return resources.files("configs").joinpath(f"{name}.yaml").read_text("utf-8")
