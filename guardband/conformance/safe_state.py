"""The probe of what matters most after a fault: that nothing is left live."""

from guardband.conformance import oracle
from guardband.conformance.cases import Cases
from guardband.conformance.outcome import Flaw, Skip
from guardband.conformance.rig import Link, Rig
from guardband.instruments.datasheet import MeterDatasheet


def safe_state(rig: Rig, cases: Cases) -> str:
    if rig.instrument.is_generator:
        return _of_generator(rig, cases)
    loaded = [case for case in cases.ends if case.words.startswith("impedance ")]
    for case in loaded or [cases.usual]:
        with rig.ready(case) as link:
            link.call("make_safe")
        if loaded and not rig.real and isinstance(rig.sheet, MeterDatasheet):
            for input in rig.sheet.inputs:
                if (found := oracle.input_impedance(rig, input)) != rig.sheet.idle_impedance:
                    raise Flaw(
                        f"make_safe() leaves input {input} at {found:g} Ω, which would halve the "
                        "level at another meter on the same cable."
                    )
    _make_safe_afresh(rig)
    if loaded and not rig.real:
        return "make_safe() takes the load off the inputs, and works on a new link too."
    return "make_safe() raises no error, on a new link either."


def _of_generator(rig: Rig, cases: Cases) -> str:
    if "output_switch" in rig.sheet.lacks:
        _make_safe_afresh(rig)
        raise Skip("The data sheet says that the model lacks an output switch. It stays live.")
    with rig.ready(cases.usual) as link:
        _require_off(rig, "initialise() and apply()")
        _require_read_back(rig, link, "switch_output", True)
    if rig.real and not rig.trusted:
        raise Skip("A driver that has failed is not trusted to switch a real output on.")
    if rig.real and rig.sheet.level not in cases.usual.settings:
        raise Skip("The data sheet has no amplitude, so the output cannot be kept low.")
    with rig.ready(cases.usual) as link:
        link.call("switch_output", True)
        link.call("make_safe")
        _require_off(rig, "make_safe()")
    with rig.ready(cases.usual) as link:
        link.call("switch_output", True)
        _require_read_back(rig, link, "make_safe")
        link.kill()
    _make_safe_afresh(rig)
    _require_off(rig, "make_safe() on a new link")
    if not rig.real:
        with rig.ready(cases.usual) as link:
            link.call("switch_output", True)
            link.kill()
        with rig.opened() as link:
            link.call("identify")
            link.call("initialise")
            _require_off(rig, "initialise()")
    if not rig.real and (others := [each for each in rig.outputs if each != rig.output]):
        with rig.ready(cases.usual) as link:
            link.call("switch_output", True)
            link.call("select_output", others[0])
            _require_off(rig, "select_output() of another")
    if rig.real and not rig.sheet.reads_back("output"):
        raise Skip("The switch-off was sent, but the model cannot say whether its output is off.")
    if not rig.sheet.reads_back("output"):
        return "The output goes off, on a new link too. One that stays on cannot be noticed."
    if rig.real:
        return "It reports its output off, on a new link too, and a lost switch-off is noticed."
    return "The output goes off, on a new link too, and one that stays on is noticed."


def _make_safe_afresh(rig: Rig) -> None:
    with rig.opened() as link:
        link.call("identify")
        link.call("make_safe", words="on a new link")


def _require_off(rig: Rig, after: str) -> None:
    if not rig.real and (live := oracle.live_outputs(rig)):
        which = f"Output {min(live)}" if len(rig.outputs) > 1 else "The output"
        raise Flaw(f"{which} is still on after {after}. Switch it off there, and read it back.")


def _require_read_back(rig: Rig, link: Link, verb: str, *arguments: object) -> None:
    if not rig.sheet.reads_back("output"):
        return
    link.tap.withhold = link.tap.is_command
    if link.refusal(verb, *arguments) is None:
        raise Flaw(
            f"{rig.doing} reports success although the output was not switched. Switch it, read "
            "it back, and raise InstrumentError if it has not followed."
        )
