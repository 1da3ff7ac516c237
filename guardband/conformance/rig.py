"""The bench of a conformance check, and a link on it that can be tampered with."""

from collections.abc import Iterator, Mapping
from contextlib import AbstractContextManager, ExitStack, contextmanager, suppress
from functools import partial
from typing import Any

from guardband.clock import Stopped
from guardband.conformance.cases import Case
from guardband.conformance.outcome import Flaw, Skip
from guardband.conformance.subject import NAME, Subject, source_at
from guardband.conformance.tap import Tap
from guardband.conformance.watchdog import Watchdog
from guardband.errors import GuardbandError, WrongInstrument
from guardband.instruments import transcript
from guardband.instruments.adapter import Connection
from guardband.instruments.datasheet import GeneratorDatasheet, MeterDatasheet
from guardband.instruments.driver_loading import DriverContext, driver_class
from guardband.instruments.link_options import Trace
from guardband.instruments.measurement import Measurement, Signal
from guardband.instruments.roles import Identity, notices_of
from guardband.sequencer.environment import Environment
from guardband.simulation.bench import SimulatedBench
from guardband.simulation.twin import Twin


class Link:
    """One driver on one connection."""

    def __init__(self, rig: "Rig", tap: Tap, watch: bool = True) -> None:
        instrument = rig.instrument
        self.tap = tap
        self._rig = rig
        self._duration = 0.0
        self._watchdog = Watchdog(rig.environment.clock, tap, instrument.link.timeout)
        context = DriverContext(
            NAME, rig.sheet, instrument.setup, self._watchdog, tap, rig.to_restore
        )
        driver = self._watchdog.run("The constructor", partial(rig.build, context))
        self._driver = transcript.watched(driver, instrument, rig.trace) if watch else driver

    def call(self, verb: str, *arguments: object, words: str = "") -> Any:
        self._rig.doing = what = f"{verb}({words or ', '.join(map(repr, arguments))})"
        if arguments and isinstance(arguments[0], Measurement):
            self._duration = arguments[0].duration
        duration = self._duration if verb == "take_reading" else 0.0
        return self._watchdog.run(what, partial(getattr(self._driver, verb), *arguments), duration)

    def begin(self) -> None:
        self.call("initialise")
        if len(self._rig.outputs) > 1:
            self.call("select_output", self._rig.output)

    def refusal(self, verb: str, *arguments: object, words: str = "") -> GuardbandError | None:
        """The error that the call raises, if any."""
        try:
            self.call(verb, *arguments, words=words)
        except GuardbandError as error:
            return error
        return None

    def notices(self) -> None:
        """Where the driver has the method, it must give notices and nothing else."""
        self._watchdog.run("notices()", partial(notices_of, self._driver))

    def refuses(self, case: Case) -> bool:
        return self.refusal(case.verb, case.argument, words=case.words) is not None

    def set(self, case: Case) -> None:
        """Carry out a case, whose result must be what was asked for."""
        applied = self.call(case.verb, case.argument, words=case.words)
        if case.verb == "route":
            return
        if not isinstance(applied, Mapping):
            raise Flaw(f"{self._rig.doing} returns {applied!r:.40}, and not the settings applied.")
        for name, value in case.settings.items():
            setting = self._rig.sheet.settings[name]
            if name not in applied:
                raise Flaw(f"{self._rig.doing} leaves {name} out of the settings that it returns.")
            if not (
                isinstance(applied[name], str | int | float)
                and setting.agrees(value, applied[name])
            ):
                raise Flaw(
                    f"{self._rig.doing} returns {name} {applied[name]!r:.40} for "
                    f"{setting.show(value)}. Mend the command, or the setting's range, 'step' or "
                    "'digits' in the data sheet."
                )

    def end(self) -> None:
        """Let the driver put back what it has changed. The probe 'reconnection' judges `close`."""
        self.tap.withhold = lambda message: False
        if self.tap.is_open and not self.tap.is_cut:
            with suppress(Flaw, GuardbandError, Stopped):
                self._watchdog.run("close()", self._driver.close)

    def kill(self) -> None:
        """End as a killed run does, without the driver's `close`."""
        self.tap.is_cut = True

    def intruder(self) -> "Link":
        """A second driver on this connection, which stands in for a hand at the front panel."""
        return Link(self._rig, self.tap, watch=False)


class Rig:
    def __init__(self, subject: Subject, environment: Environment, trace: Trace) -> None:
        self.instrument, self.real = subject.instrument, subject.real
        self.sheet = self.instrument.datasheet
        self.environment, self.trace = environment, trace
        self.build = driver_class(self.instrument.plugin, self.sheet)
        self.doing = ""  # the last call
        self.output = next(iter(self._outputs_of("")), "")  # the one that `ready` selects
        self.identity: Identity | None = None  # once the right model has answered
        self.to_restore: dict[str, str] = {}
        self.trusted = True  # no probe has failed so far

    @contextmanager
    def opened(self) -> Iterator[Link]:
        """A new link, on which nothing has been said yet."""
        self.doing = "Connecting"
        resource, options = self.environment.resource(NAME) or "", self.instrument.link
        connection = Connection(
            NAME, resource, options, self.environment.clock, self.trace, self.sheet.link
        )
        with ExitStack() as held:
            held.callback(connection.close)
            link = Link(self, Tap(connection, partial(self.trace, NAME)))
            held.callback(link.end)
            yield link

    @contextmanager
    def ready(self, case: Case | None = None) -> Iterator[Link]:
        """A new link, begun as a run begins it."""
        with self.opened() as link:
            found = link.call("identify")
            if found != self.identity:
                raise WrongInstrument(f"It was {self.identity}, and is now {found}")
            link.begin()
            if case is not None:
                link.set(case)
            yield link

    @property
    def outputs(self) -> tuple[str, ...]:
        """Those of the generator that has answered."""
        return self._outputs_of(self.identity.model if self.identity else "")

    def _outputs_of(self, model: str) -> tuple[str, ...]:
        return self.sheet.outputs_of(model) if isinstance(self.sheet, GeneratorDatasheet) else ()

    def need_twin(self) -> SimulatedBench:
        if self.environment.twins is None:
            raise Skip("Only a twin can be put through this.")
        return self.environment.twins

    def twin(self) -> AbstractContextManager[Twin]:
        return self.need_twin().twin(NAME)

    def feed(self, input: str, signal: Signal | None) -> None:
        """Put this signal on an input of a meter's twin, and none on the others."""
        twins, sheet = self.environment.twins, self.sheet
        if twins is None or not isinstance(sheet, MeterDatasheet):
            return
        for each in sheet.inputs:
            twins.set_by_hand(source_at(each, sheet), None)
        if signal is not None:
            names = ("waveform", "frequency", "amplitude", "offset", "duty_cycle", "load")
            twins.set_by_hand(source_at(input, sheet), {n: getattr(signal, n) for n in names})

    def leave_safe(self) -> str:
        """Returns why it could not be confirmed. The driver may be faulty, so try both ways."""
        ways: list[list[tuple[Any, ...]]] = [[("make_safe",)]]
        for output in self.outputs:
            selecting = [("select_output", output)] * (len(self.outputs) > 1)
            ways.append([*selecting, ("switch_output", False)])
        problem = ""
        for calls in ways:
            for _ in range(2):
                try:
                    with self.opened() as link:
                        if link.call("identify") != self.identity:
                            return "Another instrument answers now."
                        for call in calls:
                            link.call(*call)
                    break
                except (Flaw, GuardbandError) as error:
                    last = str(error)
            else:
                problem = last
        return problem
