"""Print the libraries that a run needs, from the pyproject.toml in the current folder.

They are all that the image holds, and all that `make demo` installs.
"""

import tomllib
from pathlib import Path

# For `dpda reference`, figures, workbooks and DOT files.
LEFT_OUT = ("cvxpy", "highspy", "matplotlib", "openpyxl", "pygraphviz")


def run_requirements() -> list[str]:
    project = tomllib.loads(Path("pyproject.toml").read_text())["project"]
    return [each for each in project["dependencies"] if not each.startswith(LEFT_OUT)]


if __name__ == "__main__":
    print(*run_requirements(), sep="\n")
