"""What a test found, and how that becomes pytest's outcome."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

import pytest

from guardband.journal.plot import Plot
from guardband.journal.result import Result
from guardband.pytest_plugin.display import TerminalDisplay
from guardband.report.wording import limits_text, value_text, verdict_text


@dataclass
class Record:
    """What is said once, at the end."""

    station: str
    simulated: bool
    display: TerminalDisplay
    reports: list[Path] = field(default_factory=list)
    alarms: list[str] = field(default_factory=list)


@dataclass(frozen=True, slots=True)
class Finding:
    result: Result
    remark: str = ""  # which round of how many
    readings: Plot | None = None


FINDINGS = pytest.StashKey[list[Finding]]()


def note(item: pytest.Item, findings: Sequence[Finding]) -> None:
    """For the HTML report, and as properties for JUnit XML: unrounded and in SI units."""
    item.stash.setdefault(FINDINGS, []).extend(findings)
    for result in (finding.result for finding in findings):
        figures = {
            "result": result.title,
            "value": result.value,
            "unit": result.unit,
            "expanded_uncertainty": result.expanded_uncertainty,
            "k": result.k,
            "min": result.limits and result.limits.min,
            "max": result.limits and result.limits.max,
            "verdict": result.verdict.value,
        }
        item.user_properties += [pair for pair in figures.items() if pair[1] is not None]


def describe(findings: Sequence[Finding]) -> str:
    lines = []
    for finding in findings:
        result = finding.result
        parts = [f"{verdict_text(result)}: {result.title}"]
        if result.value is not None:
            parts[0] += f" is {value_text(result)}"
        elif answer := dict(result.details).get("Answer"):
            parts[0] += f" was answered with '{answer}'"
        if result.limits is not None:
            parts.append(f"limits {limits_text(result)}")
        lines.append(", ".join(part for part in (*parts, finding.remark) if part))
        lines += [f"  {notice.message}" for notice in result.warnings]
    return "\n".join(lines)
