"""The read-only pages of `guardband serve`."""
