"""Past inspections in the terminal."""

from __future__ import annotations

from typing import TYPE_CHECKING

from guardband.cli.printing import print_table, say
from guardband.journal.run import UnitSummary
from guardband.report import wording

if TYPE_CHECKING:
    from guardband.report.trends.movement import Movement


def print_units(units: list[UnitSummary]) -> None:
    if not units:
        say("No run matches.")
    print_table(
        ("Run", "Started", "Sequence", "Lot", "Generator", "Serial", "Verdict", "Remarks"),
        (
            (
                unit.run,
                wording.time_text(unit.started)[:16],
                unit.title,
                unit.lot,
                unit.instrument,
                unit.serial,
                wording.verdict_word(unit.verdict),
                wording.remarks_text(unit),
            )
            for unit in units
        ),
    )


def print_movements(movements: list[Movement]) -> None:
    for movement in movements:
        if len(movement.steps) < 2:
            continue
        say("")
        say(movement.title, "bold")
        print_table(
            ("Inspected", "Value ± U", "Verdict", "Change"),
            (
                (
                    wording.time_text(step.inspection.started)[:16],
                    wording.value_text(step.result),
                    wording.verdict_text(step.result),
                    step.change_text,
                )
                for step in movement.steps
            ),
        )
