"""What a run tells the person at the bench, and asks of them. A front end overrides these."""

from collections.abc import Callable

from guardband.clock import Clock
from guardband.errors import GuardbandError
from guardband.journal.run import Event

LiveReading = Callable[[], str]


class Display:
    """Shows nothing, and has nobody to ask."""

    def progress(self, doing: str, clock: Clock, left: float) -> None:
        """The run turns to something new, and expects to take `left` more seconds in all."""

    def event(self, event: Event) -> None:
        """Called for each event that goes into the journal."""

    def confirm(self, request: str, clock: Clock, live: LiveReading | None = None) -> None:
        """Return once the operator has done this."""
        raise NoOperator(f"there is nobody to do this: {request}", "Run it in a terminal.")

    def close(self) -> None:
        """Measuring is over."""


class NoOperator(GuardbandError):
    """A prompt cannot be answered, so the run cannot go on."""
