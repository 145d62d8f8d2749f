"""Distributed traffic allocation for networks with non-concave utilities."""
