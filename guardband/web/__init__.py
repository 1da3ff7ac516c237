"""Pages in a browser: the read-only `serve`, and `inspect --web`."""
