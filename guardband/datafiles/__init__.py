"""A file as somebody saved it in, readings out. `reader.py` takes it through five stages."""
