"""Distributed traffic allocation for networks with non-concave utilities.

>>> import dpda
>>> result = dpda.solve(dpda.load("campus"), engine="memory")
>>> result.status
'converged'
"""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from coordinator.result import Result
    from dpda.api import solve
    from dpda.errors import InputError, RunError
    from dpda.scenario import Scenario, load

__all__ = ["InputError", "Result", "RunError", "Scenario", "load", "solve"]

# Imported on first use, because `dpda node` passes through here and must stay small.
_HOMES = {
    "InputError": "dpda.errors",
    "Result": "coordinator.result",
    "RunError": "dpda.errors",
    "Scenario": "dpda.scenario",
    "load": "dpda.scenario",
    "solve": "dpda.api",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'dpda' has no attribute {name!r}")
    return getattr(importlib.import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return __all__
