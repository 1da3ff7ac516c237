"""Stage 5, series: a measurement in, readings in their places in time out; or a trace."""
