"""Stage 4, meaning: which columns and rows are the measurement, and what their numbers are."""
