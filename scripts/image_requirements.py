"""Print the libraries that the image needs, from the pyproject.toml in the current folder."""

import tomllib
from pathlib import Path

LEFT_OUT = ("cvxpy", "highspy", "matplotlib")  # for `dpda reference` and figures, not for a run

for requirement in tomllib.loads(Path("pyproject.toml").read_text())["project"]["dependencies"]:
    if not requirement.startswith(LEFT_OUT):
        print(requirement)
