"""What a run asks of the person at the bench. A front end overrides this."""

from collections.abc import Callable

from guardband.clock import Clock
from guardband.errors import GuardbandError

LiveReading = Callable[[], str]


class Operator:
    """There is nobody to ask."""

    def confirm(self, request: str, clock: Clock, live: LiveReading | None = None) -> None:
        """Return once the operator has done this."""
        raise NoOperator(f"there is nobody to do this: {request}", "Run it in a terminal.")


class NoOperator(GuardbandError):
    """A prompt cannot be answered, so the run cannot go on."""
