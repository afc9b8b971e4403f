"""Comparisons of what a delivery says twice, and the report of their findings."""
