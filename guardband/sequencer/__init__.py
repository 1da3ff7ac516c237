"""Takes a plan's points through the bench, and tells what happens as events."""
