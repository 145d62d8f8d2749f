"""Distributed traffic allocation for networks with non-concave utilities.

>>> import dpda
>>> result = dpda.solve(dpda.load("campus"), engine="memory")
>>> result.status
'converged'
"""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from coordinator.storage.result import Result
    from dpda.api import solve
    from dpda.errors import InputError, RunError
    from dpda.flows.holding import HeldFlow
    from dpda.flows.opening import open_flow
    from dpda.scenario import Scenario, load
    from dpda.studies.api import replay, whatif
    from dpda.studies.records import Replay, WhatIf

__all__ = [
    "HeldFlow",
    "InputError",
    "Replay",
    "Result",
    "RunError",
    "Scenario",
    "WhatIf",
    "load",
    "open_flow",
    "replay",
    "solve",
    "whatif",
]

# Imported on first use, because `dpda node` passes through here and must stay small.
_HOMES = {
    "HeldFlow": "dpda.flows.holding",
    "InputError": "dpda.errors",
    "Replay": "dpda.studies.records",
    "Result": "coordinator.storage.result",
    "RunError": "dpda.errors",
    "Scenario": "dpda.scenario",
    "WhatIf": "dpda.studies.records",
    "load": "dpda.scenario",
    "open_flow": "dpda.flows.opening",
    "replay": "dpda.studies.api",
    "solve": "dpda.api",
    "whatif": "dpda.studies.api",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'dpda' has no attribute {name!r}")
    return getattr(importlib.import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return __all__
