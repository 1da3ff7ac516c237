"""Whole jobs, for any front end: a run, a delivery, and evaluating a file."""
