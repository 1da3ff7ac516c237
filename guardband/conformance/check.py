"""The conformance check: the probes in their order, and what a real instrument is in for."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack
from datetime import date
from pathlib import Path

from guardband.clock import Stopped
from guardband.config.quantity import format_quantity
from guardband.conformance import probes, readings
from guardband.conformance.cases import Cases, plan_cases
from guardband.conformance.outcome import Finding, Flaw, Hung, Skip
from guardband.conformance.rig import Rig
from guardband.conformance.safe_state import safe_state
from guardband.conformance.subject import Subject
from guardband.errors import GuardbandError, InputError, InstrumentError
from guardband.instruments import locks, transcript
from guardband.instruments.datasheet import MeterDatasheet, SwitchDatasheet
from guardband.instruments.driver_loading import driver_class
from guardband.plugins import describe
from guardband.sequencer.environment import Environment
from guardband.simulation.bench import check_simulation
from guardband.trace import QUANTITY as TRACE
from guardband.workflow.signals import stop_on_signals

Probe = Callable[[Rig, Cases], str]


def _on_every_output(probe: Probe) -> Probe:
    def each_in_turn(rig: Rig, cases: Cases) -> str:
        if len(rig.outputs) < 2:
            return probe(rig, cases)
        try:
            for output in rig.outputs:
                rig.output = output
                shown = probe(rig, cases)
        except Flaw as flaw:
            raise type(flaw)(f"On output {rig.output}: {flaw}") from flaw
        finally:
            rig.output = rig.outputs[0]
        return f"On outputs {' and '.join(rig.outputs)}: {shown}"

    return each_in_turn


_FIRST: dict[str, Probe] = {
    "identity": probes.identity,
    "settings": _on_every_output(probes.settings),
    "read-back": _on_every_output(probes.read_back),
    "front panel": _on_every_output(probes.front_panel),
    "range ends": _on_every_output(probes.range_ends),
    "out of range": probes.out_of_range,
    "error queue": probes.error_queue,
}
_OF_METERS: dict[str, Probe] = {
    "readings": readings.readings,
    "no signal": readings.no_signal,
    "no data": readings.no_data,
}
_OF_TRACES: dict[str, Probe] = {"clipping": readings.clipping}
_LAST: dict[str, Probe] = {
    "bad reply": probes.bad_reply,
    "time-out": probes.time_out,
    "reconnection": probes.reconnection,
    "power cycle": probes.power_cycle,
    "safe state": _on_every_output(safe_state),
}


class Conformance:
    """Making one refuses all that can be refused without the instrument. `run` opens it."""

    def __init__(self, subject: Subject) -> None:
        self.subject = subject
        self.instrument = instrument = subject.instrument
        self.findings: list[Finding] = []
        self.alarm = ""  # about an output that may still be on
        self.reminder = ""  # about one that no driver could confirm to be off
        self._environment = Environment(subject.station, list(subject.station.instruments.values()))
        self.simulated = instrument.name in self._environment.simulated
        try:
            self._cases = plan_cases(instrument.datasheet, gentle=subject.real)
            self._sheet_finding = Finding("data sheet", "pass", self._about_figures())
        except InputError as error:
            error.file = error.file or str(instrument.plugin.datasheet)
            raise
        except Exception as error:
            raise instrument.plugin.broken(f"has figures that fail: {describe(error)}") from error
        if not instrument.manual:
            driver_class(instrument.plugin, instrument.datasheet)
            check_simulation(subject.station)

    @property
    def failures(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.outcome == "fail"]

    def intentions(self) -> list[str]:
        """What will be done to a real instrument."""
        instrument, usual = self.instrument, self._cases.usual.settings
        sheet = instrument.datasheet
        wait = format_quantity(instrument.link.timeout, "s")
        lines = [
            f"take whatever is there for a {sheet.model}, which cannot say what it is"
            if "identity" in sheet.lacks
            else f"ask who is there, and stop unless it is a {sheet.model}",
            "reset it many times, so its present settings are lost",
            f"wait {wait} for a time-out",
        ]
        if "error_queue" not in sheet.lacks:
            lines.append(f"send the unknown command {probes.UNKNOWN_COMMAND}")
        if "output_switch" in sheet.lacks:
            lines.append("take its settings to their ends with the output LIVE; levels stay low")
            return [*lines, "leave the output live. Disconnect whatever it could harm"]
        if instrument.is_generator:
            lines.append("take its settings to their ends with the output off; levels stay low")
            if sheet.level in usual:
                level = sheet.settings[sheet.level].show(usual[sheet.level])
                lines.append(f"switch the output on for a moment at {level}, into its set load")
            return [*lines, "leave the output off. Disconnect whatever the output could harm"]
        if self._cases.measurements:
            return [*lines, "try every input setting and take readings. Disconnect its inputs"]
        if not isinstance(sheet, SwitchDatasheet):
            return [*lines, "take its settings to their ends. Disconnect all that is wired to it"]
        return [*lines, "close every channel in turn. Disconnect all that is wired to it"]

    def run(self, record: Path | None = None) -> Iterator[Finding]:
        """Raises GuardbandError if a real instrument cannot be reached, or on a signal."""
        yield self._keep(self._sheet_finding)
        if self.instrument.manual:
            return
        environment = self._environment
        with ExitStack() as held:
            held.enter_context(stop_on_signals(environment.clock))
            held.enter_context(locks.in_use([self.instrument], "a driver check"))
            held.enter_context(environment.running(warm_for=self.instrument.datasheet.warm_up))
            trace = record and held.enter_context(transcript.recording(record, environment.clock))
            rig = Rig(self.subject, environment, trace or (lambda *event: None))
            try:
                yield from map(self._keep, self._probe(rig))
            except Stopped as stop:
                raise GuardbandError(f"{stop}, so the check is incomplete.") from None
            finally:
                environment.clock.wind_down()
                if rig.real and rig.identity is not None:
                    self._leave(rig)

    def _probe(self, rig: Rig) -> Iterator[Finding]:
        obstacle = ""
        measured = {each.quantity == TRACE for each in self._cases.measurements}
        own = (_OF_METERS if measured else {}) | (_OF_TRACES if True in measured else {})
        for name, probe in (_FIRST | own | _LAST).items():
            try:
                if obstacle:
                    raise Skip(obstacle)
                if self._cases.measurements:
                    first = self._cases.measurements[0]
                    rig.feed(first.input, first.signal)
                finding = Finding(name, "pass", probe(rig, self._cases))
            except Skip as skip:
                finding = Finding(name, "skipped", str(skip))
            except Flaw as flaw:
                finding = Finding(name, "fail", str(flaw))
                obstacle = "The driver has hung." if isinstance(flaw, Hung) else ""
            except GuardbandError as error:
                if rig.real and rig.identity is None and isinstance(error, InstrumentError):
                    raise  # the address or the cable, more likely than the driver
                message = f"{rig.doing} raises {type(error).__name__}: {str(error).rstrip('.')}."
                finding = Finding(name, "fail", message)
            if finding.outcome == "fail":
                rig.trusted = False
                if name in ("identity", "settings"):
                    obstacle = obstacle or f"It builds on '{name}'."
            yield finding

    def _leave(self, rig: Rig) -> None:
        problem = rig.leave_safe()
        if self.instrument.is_generator and not rig.sheet.reads_back("output"):
            self.reminder = "Look at the instrument: it cannot confirm that its output is off."
        if self.instrument.is_generator and (problem or self.failures):
            why = problem or "Only a driver that has failed the check says that it is off."
            self.alarm = f"THE OUTPUT MAY STILL BE ON: look at the instrument. {why}"

    def _keep(self, finding: Finding) -> Finding:
        self.findings.append(finding)
        return finding

    def _about_figures(self) -> str:
        sheet, setup = self.instrument.datasheet, self.instrument.setup
        if not isinstance(sheet, MeterDatasheet):
            return "It loads. Its figures are not compared with the maker's."
        lacking = dict.fromkeys(
            measurement.quantity
            for measurement in self._cases.measurements
            if (doubt := sheet.accuracy(measurement, setup, date.today()).doubt)
            and doubt.code == "no_accuracy"
        )
        if lacking:
            return f"It gives no accuracy for {', '.join(lacking)}, so runs will be inconclusive."
        return "It gives an accuracy for every quantity, which is not compared with the maker's."
