"""Stage 2, text: bytes in, numbered lines out."""
