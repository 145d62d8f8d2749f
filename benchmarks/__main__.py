"""`python -m benchmarks [NAME...]`: every benchmark, or the named ones."""

import importlib
import sys

BENCHMARKS = (
    "methods",
    "routing",
    "untuned",
    "accuracy",
    "cold_start",
    "churn",
    "pricing",
    "changes",
    "round_cost",
    "footprint",
    "opening",
    "projection",
    "loading",
    "importing",
    "serving",
    "lab",
    "lab_demand",
    "forwarding",
    "video",
    "demo",
)

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]).difference(BENCHMARKS):
        sys.exit(f"no benchmark {min(unknown)!r}; there are {', '.join(BENCHMARKS)}")
    for name in sys.argv[1:] or BENCHMARKS:
        module = importlib.import_module(f"benchmarks.{name}")
        print(f"## {name}\n\n{module.__doc__}\n", flush=True)
        module.main()
