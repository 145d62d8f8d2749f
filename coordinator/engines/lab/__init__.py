"""The lab: a network namespace for each node, and wires between them. See `docs/lab.md`.

Nothing here installs a route or a flow's rate. Each node does that for itself.
"""
