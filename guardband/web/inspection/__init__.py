"""A delivery from a browser: `guardband inspect --web`."""
