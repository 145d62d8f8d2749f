"""Launches processes and collects what they report. It takes no part in the optimisation."""
