"""What a twin really does. A wrong unit or a wrong command can read back perfectly."""

from guardband.conformance.cases import Case
from guardband.conformance.outcome import Flaw
from guardband.conformance.rig import Link, Rig
from guardband.instruments.datasheet import GeneratorDatasheet, Setting, SwitchDatasheet
from guardband.instruments.measurement import SOURCE_IMPEDANCE, Measurement, Signal
from guardband.simulation.roles import GeneratorTwin, MeterTwin, SwitchTwin

_OF_SIGNAL = ("waveform", "frequency", "amplitude", "offset", "duty_cycle")


def compare_with_twin(rig: Rig, link: Link, case: Case) -> None:
    if isinstance(rig.sheet, GeneratorDatasheet):
        _compare_signal(rig, link, case, rig.sheet)
    elif isinstance(rig.sheet, SwitchDatasheet):
        channel = str(case.argument)
        with rig.twin() as twin:
            assert isinstance(twin, SwitchTwin)
            closed = [c for c in rig.sheet.banks[rig.sheet.bank_of(channel)] if twin.is_closed(c)]
        if closed != [channel]:
            raise Flaw(
                f"After route({channel}) the twin has {' and '.join(closed) or 'nothing'} closed. "
                "One channel of a bank must be, alone: two would join their generators' outputs."
            )
    elif isinstance(case.argument, Measurement) and "impedance" in case.settings:
        found = input_impedance(rig, case.argument.input)
        if found != case.settings["impedance"]:
            raise Flaw(f"After configure({case.words}) the twin's input has {found:g} Ω.")


def live_outputs(rig: Rig) -> dict[str, Signal]:
    with rig.twin() as twin:
        assert isinstance(twin, GeneratorTwin)
        return twin.live_outputs()


def input_impedance(rig: Rig, input: str) -> float:
    with rig.twin() as twin:
        assert isinstance(twin, MeterTwin)
        return twin.impedance(input)


def _compare_signal(rig: Rig, link: Link, case: Case, sheet: GeneratorDatasheet) -> None:
    link.call("switch_output", True)
    live = live_outputs(rig)
    link.call("switch_output", False)
    if others := live.keys() - {rig.output}:
        raise Flaw(f"With output {rig.output} selected, the twin's output {min(others)} comes on.")
    if (signal := live.get(rig.output)) is None:
        raise Flaw("After switch_output(True) the twin's output is off.")
    wanted = sheet.signal(case.settings)
    found = signal.across(wanted.load or SOURCE_IMPEDANCE)
    for name in (name for name in _OF_SIGNAL if name in case.settings):
        setting, value = sheet.settings[name], getattr(found, name)
        if name == "amplitude" and setting.unit != "Vpp":  # a signal's always is
            setting = Setting(name, "Vpp", digits=3)
        if value is None or not setting.agrees(getattr(wanted, name), value):
            raise Flaw(
                f"After apply({case.words}) the twin puts out {name} "
                f"{'unknown' if value is None else setting.show(value)}, and not "
                f"{setting.show(getattr(wanted, name))}. Look at the command and its unit."
            )
