"""Print the libraries that the image needs, from the pyproject.toml in the current folder."""

import tomllib
from pathlib import Path

CENTRAL_SOLVERS = ("cvxpy", "highspy")  # for `dpda reference` alone

for requirement in tomllib.loads(Path("pyproject.toml").read_text())["project"]["dependencies"]:
    if not requirement.startswith(CENTRAL_SOLVERS):
        print(requirement)
