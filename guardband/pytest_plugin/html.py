"""Columns and details for pytest-html. The details are the pieces of guardband's own report."""

import re
from collections.abc import Generator
from html import escape

import pytest
import pytest_html

from guardband.journal.result import Result
from guardband.pytest_plugin.outcome import FINDINGS, Finding, Record
from guardband.report import fragments
from guardband.report.budget import k_text
from guardband.report.figures import NO_FIGURE, figures
from guardband.report.wording import verdict_text

_COLUMNS = ("Value", "U", "k", "Limits", "Verdict")
_VALUE_AND_U = re.compile(r"(\S+) (?:± (\S+)|\((.+?)\))(.*)")
_STYLE = """
#results-table td.guardband-cell { color: #000; white-space: nowrap; }
.guardband-simulated { padding: .5em; font-size: 16px; background: #ffd43b; }
.guardband { max-width: 900px; font-size: 14px; color: var(--ink); }
#results-table .guardband table { color: inherit; }
"""


class HtmlColumns:
    def __init__(self, record: Record) -> None:
        self._record = record
        self._rows: dict[str, list[tuple[str, ...]]] = {}

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_makereport(
        self, item: pytest.Item
    ) -> Generator[None, pytest.TestReport, pytest.TestReport]:
        report = yield
        if report.when == "call" and (findings := item.stash.get(FINDINGS, [])):
            self._rows[report.nodeid] = [_cells(finding.result) for finding in findings]
            extras = [*getattr(report, "extras", []), pytest_html.extras.html(_details(findings))]
            report.extras = extras  # type: ignore[attr-defined]
        return report

    def pytest_html_results_table_header(self, cells: list[str]) -> None:
        cells[2:2] = [f"<th>{name}</th>" for name in _COLUMNS]

    def pytest_html_results_table_row(self, report: pytest.TestReport, cells: list[str]) -> None:
        if not cells:  # another plugin hides this row
            return
        # pytest-html writes a test's name as it is, and ours come from the user's files.
        name = f'<td class="col-testId">{report.nodeid}'
        safe = f'<td class="col-testId">{escape(report.nodeid, quote=False)}'
        cells[:] = [cell.replace(name, safe) for cell in cells]
        rows = self._rows.pop(report.nodeid, []) if report.when == "call" else []
        cells[2:2] = [
            f'<td class="guardband-cell">{"<br>".join(escape(row[n]) for row in rows)}</td>'
            for n in range(len(_COLUMNS))
        ]

    def pytest_html_results_summary(self, prefix: list[str]) -> None:
        # Nested, the report's style sheet holds inside our details and nowhere else.
        nested = "&".join(fragments.stylesheet().split(":root"))
        prefix.append(f"<style>.guardband {{ {nested} }} {_STYLE}</style>")
        if self._record.simulated:
            words = "<b>SIMULATED</b> No real instrument was measured."
            prefix.append(f'<p class="guardband-simulated">{words}</p>')
        prefix += [f"<p><b>{escape(alarm)}</b></p>" for alarm in self._record.alarms]
        prefix.append(f"<p>Station: {escape(self._record.station)}</p>")
        prefix += [f"<p>Full report: {escape(str(path))}</p>" for path in self._record.reports]


def _cells(result: Result) -> tuple[str, ...]:
    """Rounded as in the report, where value and U stand together."""
    shown = figures(result)
    value, spread = shown.value, NO_FIGURE
    if parts := _VALUE_AND_U.fullmatch(value):
        value, spread = parts[1] + parts[4], (parts[2] or parts[3]) + parts[4]
    return value, spread, k_text(result), shown.limits, verdict_text(result)


def _details(findings: list[Finding]) -> str:
    pieces = [fragments.result_html(finding.result) for finding in findings]
    pieces += [fragments.plot_html(finding.readings) for finding in findings if finding.readings]
    return f'<div class="guardband">{"".join(pieces)}</div>'
