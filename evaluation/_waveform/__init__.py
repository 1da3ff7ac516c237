"""What the evaluators of traces share."""
