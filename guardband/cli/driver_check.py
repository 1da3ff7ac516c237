"""Seeing a conformance check through from the command line."""

import itertools
import time
from dataclasses import asdict
from pathlib import Path

from guardband.cli import questions, streams
from guardband.cli.printing import print_json, say
from guardband.conformance.check import Conformance
from guardband.errors import GuardbandError, InputError
from guardband.sequencer.operator import NoOperator

_STYLES = {"pass": "", "fail": "bold red", "skipped": "dim"}


def conduct_check(check: Conformance, yes: bool, out: Path, as_json: bool) -> int:
    """Returns the exit code."""
    instrument = check.instrument
    if check.subject.real:
        _get_consent(check, yes)
    record = None if instrument.manual else _new_file(out / "driver-checks", instrument.plugin.name)
    with streams.forgiving():  # a closed pipe must not leave an output on
        try:
            for finding in check.run(record):
                line = f"{finding.probe:<13} {finding.outcome.upper():<8} {finding.message}"
                say(line, _STYLES[finding.outcome], stderr=as_json)
        finally:
            if record is not None and record.stat().st_size:
                say(f"Transcript: {record}", stderr=as_json)
            elif record is not None:
                record.unlink()
            if check.reminder:
                say(check.reminder, "bold", stderr=True)
            if check.alarm:
                say(check.alarm, "bold white on red", stderr=True)
        verdict = "fail" if check.failures else "pass"
        if as_json:
            print_json(
                {
                    "format": 1,
                    "driver": instrument.plugin.name,
                    "verdict": verdict,
                    "simulated": check.simulated,
                    "resource": instrument.resource,
                    "transcript": record and str(record),
                    "findings": [asdict(finding) for finding in check.findings],
                }
            )
        else:
            say(f"{verdict.upper()}: {_summary(check)}", _STYLES[verdict] or "green")
    if check.failures:
        return 1
    return GuardbandError.exit_code if check.alarm else 0


def _summary(check: Conformance) -> str:
    instrument = check.instrument
    name = instrument.plugin.name
    if instrument.manual:
        return f"{name} is set by hand, so there is only its data sheet to check."
    if not check.subject.real:
        return f"{name} against its SIMULATED twin, which says nothing about a real instrument."
    what = "SIMULATED one" if check.simulated else "instrument"
    skipped = [finding.probe for finding in check.findings if finding.outcome == "skipped"]
    untried = f" Not shown: {', '.join(skipped)}." if skipped else ""
    return f"{name} against the {what} at {instrument.resource}.{untried}"


def _get_consent(check: Conformance, yes: bool) -> None:
    say(f"With the instrument at {check.instrument.resource}, the check will:", stderr=True)
    for line in check.intentions():
        say(f"  - {line}.", stderr=True)
    try:
        if not yes and questions.choose("Go on? Type yes or no", "yes", "no") != "yes":
            raise GuardbandError("The check was not started, and nothing was sent.")
    except NoOperator:
        say("", stderr=True)
        raise InputError("Nobody is there to agree, so nothing was sent", "Add --yes.") from None


def _new_file(folder: Path, name: str) -> Path:
    stem = f"{name}-{time.strftime('%Y%m%d-%H%M%S')}"
    for number in itertools.count(1):
        path = folder / f"{stem}{f'-{number}' * (number > 1)}.jsonl"
        try:
            folder.mkdir(parents=True, exist_ok=True)
            path.touch(exist_ok=False)
        except OSError as error:
            if path.is_file():
                continue
            remedy = "Name another folder with --out."
            raise InputError(f"{folder} cannot be written to: {error.strerror}", remedy) from None
        break
    return path
