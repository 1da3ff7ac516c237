"""How one unit's results have moved from inspection to inspection."""

import math
from dataclasses import dataclass, replace

from guardband.journal.journal import Journal
from guardband.journal.result import Result
from guardband.journal.run import PlannedPoint, UnitSummary
from guardband.report import outline, wording
from guardband.report.exports.export import Json, finite, settings_json
from guardband.report.figures import coverage_interval, value_scale
from guardband.rounding import round_result


@dataclass(frozen=True, slots=True)
class Step:
    inspection: UnitSummary
    result: Result
    change: float | None = None  # since the inspection before
    significant: bool = False  # the two uncertainties together do not explain the change

    @property
    def change_text(self) -> str:
        if self.change is None:
            return ""
        scale = value_scale(self.result)
        spread = (self.result.expanded_uncertainty or 0.0) / scale.factor
        number = round_result(self.change / scale.factor, spread)[0]
        signed = scale.label(f"+{number}" if float(number) > 0 else number)
        return f"{signed}, more than U explains" if self.significant else signed


@dataclass(frozen=True, slots=True)
class Movement:
    """One check at one point, oldest inspection first."""

    plan: PlannedPoint
    steps: list[Step]

    @property
    def title(self) -> str:
        place = wording.place_text(replace(self.plan, generator="", round=0))
        mark = " (SIMULATED)" if self.steps[0].inspection.simulated else ""
        return f"{self.steps[0].result.title}: {place}{mark}"


def movements(journal: Journal, inspections: list[UnitSummary]) -> list[Movement]:
    """From inspections newest first. Simulated and real ones are never compared, nor two models."""
    found: dict[object, Movement] = {}
    for inspection in reversed(inspections):
        units = outline.units(journal.run(inspection.run, brief=True))
        for row in next(unit.rows for unit in units if unit.name == inspection.instrument):
            if row.result.value is None:
                continue
            key = (inspection.simulated, inspection.model, row.result.unit, row.key)
            steps = found.setdefault(key, Movement(row.point.plan, [])).steps
            steps.append(_step(inspection, row.result, steps[-1].result if steps else None))
    return list(found.values())


def _step(inspection: UnitSummary, now: Result, before: Result | None) -> Step:
    if before is None or before.value is None or now.value is None:
        return Step(inspection, now)
    change = now.value - before.value
    # The side of each interval that faces the other value
    side = int(change > 0)
    ahead = coverage_interval(before.value, before)[side] - before.value
    behind = coverage_interval(now.value, now)[1 - side] - now.value
    return Step(inspection, now, change, abs(change) > math.hypot(ahead, behind))


def movement_json(movement: Movement) -> Json:
    first = movement.steps[0]
    axes = {name: value for name, value in movement.plan.axes.items() if name != "generator"}
    return {
        "step": movement.plan.step,
        "point": settings_json(axes),
        "evaluator": first.result.evaluator,
        "title": first.result.title,
        "unit": first.result.unit,
        "simulated": first.inspection.simulated,
        "inspections": [
            {
                "run": step.inspection.run,
                "started": wording.iso_time(step.inspection.started),
                "value": finite(step.result.value),
                "expanded_uncertainty": finite(step.result.expanded_uncertainty),
                "verdict": step.result.verdict.value,
                "change": finite(step.change),
                "significant": step.significant,
            }
            for step in movement.steps
        ],
    }
