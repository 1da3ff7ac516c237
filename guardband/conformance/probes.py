"""The probes that every role goes through. Each returns what it showed, or raises Flaw or Skip."""

import re

from guardband.conformance.cases import LOW_SIGNAL, Case, Cases
from guardband.conformance.oracle import compare_with_twin
from guardband.conformance.outcome import Flaw, Skip
from guardband.conformance.rig import Link, Rig
from guardband.errors import InstrumentError, WrongInstrument
from guardband.instruments.roles import Identity

UNKNOWN_COMMAND = "GUARDBAND:UNKNOWN"
_OTHER_MODEL = "OTHER-1"
_NO_CHANGES = "The data sheet lists nothing that could be changed."
_LACKS = "The data sheet says that the model lacks {}."
_OF_STATUS = {"error_queue", "power_on_bit"}
_NONSENSE = "#nonsense"


def identity(rig: Rig, cases: Cases) -> str:
    """Comes first: nothing is set on an instrument that is not the data sheet's."""
    with rig.opened() as link:
        _require_no_commands(link, "The constructor")
        found = link.call("identify")
        if not isinstance(found, Identity):
            raise Flaw(f"identify() returns {found!r:.40}, and not an Identity.")
        if not link.tap.replies and "identity" not in rig.sheet.lacks:
            raise Flaw(
                "identify() asks the instrument nothing, so it takes anything for it. If the "
                "model cannot say what it is, list 'identity' under 'lacks' in the data sheet."
            )
        if found.model.upper() not in map(str.upper, rig.sheet.identifies_as):
            raise Flaw(
                f"identify() takes a {found.model} for a {rig.sheet.model}. Raise WrongInstrument "
                "for a model that the data sheet does not list under 'identifies_as'."
            )
        if any("*RST" in message.upper() for message in link.tap.sent):
            raise Flaw("identify() resets the instrument, which may be somebody else's.")
        if "identity" in rig.sheet.lacks:
            rig.identity = found
            raise Skip(_LACKS.format("a way to say what it is"))
        _require_no_commands(link, "identify()")
    model = re.compile(re.escape(found.model), re.IGNORECASE)
    with rig.opened() as link:
        link.tap.forge = lambda reply: model.sub(_OTHER_MODEL, reply)
        error = link.refusal("identify")
        if link.tap.forged and not isinstance(error, WrongInstrument):
            raise Flaw(
                f"identify() does not raise WrongInstrument when a model {_OTHER_MODEL} answers, "
                "so a wrong address would go unnoticed."
            )
    rig.identity = found
    unit = " ".join(filter(None, (found.maker, found.model, found.serial)))
    if not link.tap.forged:
        return f"{unit}. No reply names the model, so another was not tried."
    return f"{unit}; another model is refused."


def settings(rig: Rig, cases: Cases) -> str:
    with rig.ready(cases.usual) as link:
        for pair in cases.changes:
            for case in pair:
                _hold(rig, link, case)
        link.notices()
    return _held(rig, "Set", [after for _, after in cases.changes] or [cases.usual])


def read_back(rig: Rig, cases: Cases) -> str:
    changes = _readable(rig, cases)
    for before, after in changes:
        with rig.ready(before) as link:
            link.tap.withhold = link.tap.is_command
            if not link.refuses(after):
                raise Flaw(
                    f"{rig.doing} reports success although its commands never arrived. Read "
                    "each setting back, and raise SettingsLost if it differs. If the model "
                    "cannot, say so under 'lacks' in the data sheet."
                )
    return f"A command that is lost on the way is noticed: {_listed([c for _, c in changes])}."


def front_panel(rig: Rig, cases: Cases) -> str:
    # Of a setting that it has not sent, the driver holds no value that could be lost.
    changes = [(a, b) for a, b in _readable(rig, cases) if a.settings.keys() == b.settings.keys()]
    if not changes:
        raise Skip(_NO_CHANGES)
    for before, after in changes:
        with rig.ready(before) as link:
            hand = link.intruder()
            hand.begin()
            hand.set(after)
            if link.refusal("verify") is None:
                raise Flaw(
                    f"verify() misses a change to {after.words} behind the driver's back. Read "
                    "the settings again, and raise SettingsLost if one differs."
                )
    return f"A change behind the driver's back is noticed: {_listed([c for _, c in changes])}."


def range_ends(rig: Rig, cases: Cases) -> str:
    if not cases.ends:
        raise Skip("The data sheet lists no ranges.")
    absent = []
    with rig.ready(cases.usual) as link:
        for case in cases.ends:
            try:
                _hold(rig, link, case)
            except WrongInstrument:  # a real mainframe need not have every module
                if not (rig.real and case.verb == "route"):
                    raise
                absent.append(case)
    reached = [case for case in cases.ends if case not in absent]
    held = _held(rig, f"{len(reached)} ends and choices of the data sheet are set", reached)
    if absent:
        return f"{held} Not fitted: {_listed(absent)}."
    return f"{held} Levels were kept low." if rig.real and rig.instrument.is_generator else held


def out_of_range(rig: Rig, cases: Cases) -> str:
    if not cases.beyond:
        raise Skip("The data sheet lists no ranges.")
    sent = False
    for case in cases.beyond:
        with rig.ready(cases.usual) as link:
            link.tap.sent.clear()
            if not link.refuses(case):
                raise Flaw(
                    f"{rig.doing} is not refused, though it lies far outside the data sheet's "
                    "range. Pass the settings through datasheet.complete(), or raise when the "
                    "instrument clips or rejects a value."
                )
            sent |= bool(link.tap.sent)
    when = "" if sent else " before anything is sent"
    return f"Impossible values are refused{when}: {_listed(cases.beyond)}."


def error_queue(rig: Rig, cases: Cases) -> str:
    if "error_queue" in rig.sheet.lacks:
        raise Skip(_LACKS.format("an error queue"))
    with rig.ready(cases.usual) as link:
        # To an older instrument, any letter may be a command.
        if not any(re.search(r"\*IDN\?|SYST:ERR", message.upper()) for message in link.tap.sent):
            raise Skip("The driver does not speak IEEE 488.2, so no unknown command is sent.")
        link.tap.write(UNKNOWN_COMMAND)
        if link.refusal("verify") is None:
            raise Flaw(
                "verify() passes with an error in the instrument's queue. Read SYST:ERR? until "
                "it is empty, and raise InstrumentError for anything in it."
            )
        link.tap.write(UNKNOWN_COMMAND)
    with rig.ready(cases.usual) as link:
        link.call("verify", words="with an error from before initialise")
    return "An error is reported, and one from an earlier session is not."


def bad_reply(rig: Rig, cases: Cases) -> str:
    tried = []
    for verb in _queries(rig, cases):
        with rig.ready(cases.usual) as link:
            link.tap.forge = lambda reply: _NONSENSE
            error = link.refusal(verb, words=f"with the reply '{_NONSENSE}'")
            if link.tap.forged and error is None:
                raise Flaw(f"{rig.doing} takes it for an answer. Raise BadReply.")
            tried += [verb] * bool(link.tap.forged)
    if not tried:
        raise Skip("No reply came as text that could be replaced.")
    return f"A reply that makes no sense is refused by {', '.join(tried)}."


def time_out(rig: Rig, cases: Cases) -> str:
    # On a real link each of these costs the whole time-out.
    tried = []
    for verb in _queries(rig, cases)[: 1 if rig.real else None]:
        with rig.ready(cases.usual) as link:
            link.tap.withhold = lambda message: True
            error = link.refusal(verb, words="with the instrument silent")
            if not link.tap.withheld and verb != "was_power_cycled":
                raise Flaw(f"{verb}() asks the instrument nothing, so it misses that it has gone.")
            if link.tap.withheld and not isinstance(error, InstrumentError):
                raise Flaw(
                    f"{rig.doing} raises no InstrumentError. Let NoAnswer through, so "
                    "that the run connects again."
                )
            tried += [verb] * bool(link.tap.withheld)
    if not tried:
        raise Skip(_LACKS.format("anything that could be asked"))
    return f"With its messages held back, an error ends {', '.join(tried)}."


def reconnection(rig: Rig, cases: Cases) -> str:
    with rig.ready(cases.usual) as link:
        if asked := [message for message in link.tap.sent if not link.tap.is_command(message)]:
            link.tap.repeat(asked[0])  # its reply is left unread, as after a time-out
        for _ in range(2):
            if error := link.refusal("close"):
                raise Flaw(f"close() raises {type(error).__name__}, and must never raise.")
        if link.tap.is_open:
            raise Flaw("close() leaves the link open. Call context.adapter.close().")
    with rig.ready() as link:
        _hold(rig, link, cases.usual)
    same = "unit" if rig.identity and rig.identity.serial else "model"
    who = "it" if "identity" in rig.sheet.lacks else f"the same {same} answers, and"
    return f"After a dropped link {who} can be set again."


def power_cycle(rig: Rig, cases: Cases) -> str:
    if "power_on_bit" in rig.sheet.lacks:
        raise Skip(_LACKS.format("a power-on bit"))
    rig.need_twin()
    with rig.ready(cases.usual) as link:
        if link.call("was_power_cycled"):
            raise Flaw("was_power_cycled() is still true after initialise().")
        with rig.twin() as twin:
            twin.power_on()
        if link.refusal("verify") is None:
            raise Flaw("verify() misses that the power has been off. Raise PowerCycled.")
    with rig.twin() as twin:
        twin.power_on()
    with rig.opened() as link:
        link.call("identify")
        if not link.call("was_power_cycled"):
            raise Flaw(
                "was_power_cycled() is false just after a power cut, so a run would measure "
                "with a cold instrument. Read the power-on bit."
            )
    return "A power cut is noticed."


def _hold(rig: Rig, link: Link, case: Case) -> None:
    link.set(case)
    link.call("verify", words=f"after {case.words}")
    if not rig.real:
        compare_with_twin(rig, link, case)


def _held(rig: Rig, opening: str, cases: list[Case]) -> str:
    """What `_hold` has shown of these cases, and no more."""
    read = [case for case in cases if rig.sheet.reads_back(_name(case))]
    unread = [case for case in cases if case not in read]
    parts = [f"read back: {_listed(read)}"] * bool(read)
    parts += [f"not read back: {_listed(unread)}"] * bool(unread)
    unseen = " The signal was not measured." * (rig.real and rig.instrument.is_generator)
    return f"{opening}; {'; '.join(parts) or 'nothing is read back'}.{unseen}"


def _readable(rig: Rig, cases: Cases) -> list[tuple[Case, Case]]:
    changes = [pair for pair in cases.changes if rig.sheet.reads_back(_name(pair[1]))]
    if not changes:
        raise Skip(_LACKS.format("read-back") if cases.changes else _NO_CHANGES)
    return changes


def _require_no_commands(link: Link, who: str) -> None:
    if commands := [message for message in link.tap.sent if link.tap.is_command(message)]:
        raise Flaw(
            f"{who} sends {commands[0]!r:.60} to an instrument that may be somebody else's. Send "
            "only queries until it is identified, and make a pymeasure instrument in initialise()."
        )


def _queries(rig: Rig, cases: Cases) -> list[str]:
    """The calls that have something to ask."""
    sheet = rig.sheet
    states = (
        [*sheet.settings, "output"] if rig.instrument.is_generator else [*sheet.settings, "state"]
    )
    asks = {
        "verify": any(map(sheet.reads_back, states)) or not sheet.lacks >= _OF_STATUS,
        "identify": "identity" not in sheet.lacks,
        "was_power_cycled": "power_on_bit" not in sheet.lacks,
        "take_reading": bool(cases.measurements),
    }
    return [verb for verb in asks if asks[verb]]


def _name(case: Case) -> str:
    return case.words if case.verb == "route" or case.words == LOW_SIGNAL else case.words.split()[0]


def _listed(cases: list[Case]) -> str:
    return ", ".join(dict.fromkeys(map(_name, cases)))
