"""Measurements of the product, and the baselines that it is measured against."""
