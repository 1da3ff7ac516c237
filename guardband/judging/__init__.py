"""From readings to a judged result, the same way for live and recorded data."""
