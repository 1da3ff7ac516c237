"""Results, points and runs in words, the same in the terminal, in pages and in pytest."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from datetime import UTC, datetime
from itertools import starmap

from guardband.journal.events import OutputLeftOn, OutputsOff
from guardband.journal.labels import place_text as place_text
from guardband.journal.labels import point_text as point_text
from guardband.journal.labels import setting_text
from guardband.journal.labels import time_text as time_text
from guardband.journal.result import Result
from guardband.journal.run import (
    Amendment,
    Applied,
    LogEntry,
    PlannedPoint,
    Point,
    Run,
    Status,
    UnitSummary,
    Value,
)
from guardband.verdict import Verdict

STATUS: dict[Status, str] = {
    "running": "still running",
    "finished": "finished",
    "stopped": "stopped early",
    "interrupted": "interrupted",
    "not_started": "not started",
    "died": "died",
}

_INCOMPLETE: dict[Status, str] = {
    "running": "the run is still going",
    "stopped": "the run was stopped early",
    "interrupted": "the run was interrupted",
    "not_started": "the run could not start",
    "died": "the run died",
}

_COUNTED = {
    Verdict.ERROR: "in error",
    Verdict.FAIL: "failed",
    Verdict.INCONCLUSIVE: "inconclusive",
    Verdict.PASS: "passed",
    Verdict.NONE: "not judged",
    None: "not measured",
}


def value_text(result: Result) -> str:
    """Such as "-10.35 ± 0.23 ppm"."""
    from guardband.report.figures import figures  # loads numpy, which `history` does without

    return figures(result).value


def limits_text(result: Result) -> str:
    from guardband.report.figures import figures

    return figures(result).limits


def verdict_word(verdict: Verdict) -> str:
    return "NOT JUDGED" if verdict is Verdict.NONE else verdict.upper()


def rule_statement(result: Result) -> str:
    """The rule's own wording, where it says more than the verdict and was not overruled."""
    decision = result.decision
    if decision is None or decision.verdict != result.verdict:
        return ""
    return "" if decision.statement == result.verdict else decision.statement


def verdict_text(result: Result) -> str:
    statement = rule_statement(result)
    return verdict_word(result.verdict) + (f" ({statement})" if statement else "")


def settings_text(applied: Applied, units: Mapping[str, str]) -> list[tuple[str, str]]:
    """For each instrument, such as "waveform sine, amplitude 1 Vpp"."""

    def text(name: str, value: Value) -> str:
        unbroken = setting_text(name, value, units).replace(" ", "\N{NO-BREAK SPACE}")
        return f"{name.replace('_', ' ')} {unbroken}"

    return [
        (name, ", ".join(starmap(text, held.items()))) for name, held in applied.items() if held
    ]


def quantity_text(plan: PlannedPoint) -> str:
    """Such as "Duty cycle" or "AC voltage"."""
    words = [word.upper() if word in ("ac", "dc") else word for word in plan.quantity.split("_")]
    text = " ".join(words) or "Reading"
    return text[0].upper() + text[1:]


def incomplete_text(run: Run) -> str:
    """Empty for a complete run."""
    if run.complete:
        return ""
    text = f"Incomplete: {_INCOMPLETE[run.status]}. {run.reason}".strip()
    if run.status == "died" and run.header.kind == "run":
        return f"{text} It may have left outputs on."
    return text


def outputs_left_on(run: Run) -> list[LogEntry]:
    """Those that no later switch-off, such as a resumed run's, has confirmed as off."""
    left_on: list[LogEntry] = []
    for event in run.events:
        if event.tells(OutputsOff):
            left_on.clear()
        elif event.tells(OutputLeftOn):
            left_on.append(event)
    return left_on


def tally_text(results: Iterable[tuple[Point, Result]]) -> str:
    """Such as "3 failed, 9 passed"."""
    counts = Counter(result.verdict if point.done else None for point, result in results)
    return ", ".join(f"{counts[v]:,} {word}" for v, word in _COUNTED.items() if counts[v])


def list_text(items: Sequence[str]) -> str:
    """Such as "30 Hz, 1 kHz and 20 MHz"."""
    if len(items) < 2:
        return "".join(items)
    return (
        f"{('; ' if any(',' in item for item in items) else ', ').join(items[:-1])} and {items[-1]}"
    )


def amendment_text(amendment: Amendment) -> str:
    """Such as "Accepted by QA inspector on 2026-03-02 09:14:00 UTC: within our needs"."""
    if amendment.kind == "serial":
        what = f"Serial number corrected to {amendment.value}"
    else:
        what = "Accepted" if amendment.value == "accept" else "Rejected"
    reason = f": {amendment.reason}" if amendment.reason else ""
    return f"{what} by {amendment.by} on {time_text(amendment.time)}{reason}"


def remarks_text(unit: UnitSummary) -> str:
    """What a verdict in the history must not be read without."""
    remarks = ["SIMULATED"] if unit.simulated else []
    if unit.status != "finished":
        remarks.append(STATUS[unit.status])
    if unit.failed and unit.verdict is not Verdict.FAIL:
        remarks.append("has a failed result")
    if unit.decision is not None:
        remarks.append(f"{unit.decision.value}ed by {unit.decision.by}")
    return ", ".join(remarks)


def probability_text(probability: float) -> str:
    """Never 0 % or 100 %: the tails of a distribution are not known that well."""
    if probability > 0.9999:
        return "> 99.99 %"
    return "< 0.01 %" if probability < 0.0001 else f"{100 * probability:.2f} %"


def count_text(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def iso_time(seconds: float) -> str:
    moment = datetime.fromtimestamp(seconds, UTC)
    return moment.isoformat(timespec="milliseconds").replace("+00:00", "Z")
