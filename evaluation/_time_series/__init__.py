"""What the evaluators of readings over time share: the series, and the mathematics."""
