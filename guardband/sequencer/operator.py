"""What a run asks of the person at the bench. A front end overrides this."""

from collections.abc import Callable, Sequence

from guardband.clock import Clock
from guardband.errors import GuardbandError

LiveReading = Callable[[], str]


class Operator:
    """There is nobody to ask.

    Each method is called in the run's own thread. While it waits, it calls `clock.check_stop()`
    now and then, or stays within `clock.interruptible()`.
    """

    def confirm(self, request: str, clock: Clock, live: LiveReading | None = None) -> None:
        """Return once the operator has done this."""
        raise _nobody(request)

    def choose(self, question: str, clock: Clock, choices: Sequence[str]) -> str:
        """One of the choices. None is a default, and none is marked as the expected one."""
        raise _nobody(question)

    def enter(self, request: str, clock: Clock, read: Callable[[str], str]) -> str:
        """What `read` makes of a typed text, once the operator has seen that and confirmed it.

        Where `read` raises InputError, show that and ask again.
        """
        raise _nobody(request)


class NoOperator(GuardbandError):
    """A prompt cannot be answered, so the run cannot go on."""


def _nobody(request: str) -> NoOperator:
    return NoOperator(f"there is nobody to do this: {request}", "Run it in a terminal.")
