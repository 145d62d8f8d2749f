"""Hearing the nodes, and putting their shares together as a result."""
