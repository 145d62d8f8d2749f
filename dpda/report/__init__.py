"""Seeing a run: `report.html`, the live page, Prometheus metrics, figures and CSV files.

Everything here reads the run folder and nothing else, so a run can be looked at from any process,
while it lives or long after. Nothing is imported until it is needed.
"""
