"""What only a person can do: move a cable, and set a generator that has no remote control."""

import math
from collections.abc import Callable

from guardband.config.quantity import format_quantity
from guardband.errors import WrongInstrument
from guardband.instruments.measurement import Settings
from guardband.instruments.wiring import Port
from guardband.journal import events
from guardband.journal.events import Listener
from guardband.journal.labels import setting_text
from guardband.plan.point import Point
from guardband.plan.routes import Route
from guardband.sequencer.environment import Environment
from guardband.sequencer.operator import LiveReading, Operator

_WRONG_RANGE = 0.2  # further off than this, a range switch is more likely at fault than the unit

Glance = Callable[[], float | None]
"""A quick reading, or None without a signal."""


class Prompts:
    def __init__(
        self,
        environment: Environment,
        operator: Operator,
        tell: Listener,
        name_of: Callable[[str], str],
    ) -> None:
        self._environment = environment
        self._operator = operator
        self._tell = tell
        self._name_of = name_of
        self.plugged: dict[Port, str] = {}

    def recable(self, route: Route, glance: Glance) -> None:
        """See that the route's output, which is off, is the one on a shared input."""
        generator, port, outlet = route.generator, route.plug, route.outlet
        assert generator is not None
        if not self._environment.station.shares(port) or self.plugged.get(port) == outlet:
            return
        self.plugged.pop(port, None)
        if self._environment.twins:
            self._environment.twins.plug(generator.name, port, route.output)
        which = f"output {route.output}" if generator.names_outputs else "the output"
        request = f"Connect {which} of {self._name_of(generator.name)} to {port}."
        self._ask(request)
        if "output_switch" not in generator.datasheet.lacks and glance() is not None:
            self._ask(
                f"{port} has a signal although {generator.name} is switched off, so the cable "
                f"seems to be on another generator. {request}"
            )
            if glance() is not None:
                raise WrongInstrument(
                    f"{port} has a signal that does not come from {outlet}",
                    "Check the cable. If it is right, the unit's output does not switch off.",
                )
        self.plugged[port] = outlet

    def set_by_hand(self, point: Point, settings: Settings, glance: Glance) -> None:
        name, unit = point.route.source, point.measurement.unit
        units = point.record(self._environment.station).units
        listed = ", ".join(
            f"{key.replace('_', ' ')} {setting_text(key, value, units)}"
            for key, value in settings.items()
        )
        request = f"Set {self._name_of(name)} to {listed}, with its output on {point.route.plug}."

        def text(reading: float | None) -> str:
            return "no signal" if reading is None else format_quantity(reading, unit, 7)

        if self._environment.twins:
            self._environment.twins.set_by_hand(name, settings)
        self._ask(request, lambda: text(glance()))
        reading, nominal = glance(), point.conditions.nominal
        if reading is None or (
            nominal and not math.isclose(reading, nominal, rel_tol=_WRONG_RANGE)
        ):
            again = f"The meter reads {text(reading)}. Check the range and the cable."
            self._ask(f"{again} {request}", lambda: text(glance()))
            reading = glance()
        self._tell(events.OperatorActed(f"As set by hand, {name} reads {text(reading)}."))

    def _ask(self, request: str, live: LiveReading | None = None) -> None:
        clock = self._environment.clock
        clock.check_stop()
        if self._environment.simulates_operator:
            self._tell(events.OperatorActed(f"{request} Done by the simulated operator."))
            return
        self._tell(events.OperatorAsked(f"Waiting for the operator: {request}"))
        self._operator.confirm(request, clock, live)
        self._tell(events.OperatorActed(f"{request} Confirmed by the operator."))
