"""Carrying real packets: a node as a Linux router. See `docs/lab.md`.

`router.Router` is all that the daemon sees. No name from a scenario is ever written into a
script: nodes are numbers here, flows are ports, and classes are tags.
"""
