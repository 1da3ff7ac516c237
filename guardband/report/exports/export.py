"""A run as a JSON document. result.schema.json describes it; a published key stays for good."""

import json
import math
from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from guardband.errors import Notice
from guardband.journal.ambient import AmbientSeries
from guardband.journal.findings import Seal
from guardband.journal.journal import Journal
from guardband.journal.result import BudgetLine, Result
from guardband.journal.run import Amendment, InstrumentRecord, Point, Run, UnitSummary, Value
from guardband.report.filenames import REPORT
from guardband.report.wording import iso_time
from guardband.verdict import Limits

FORMAT = 1

Json = dict[str, Any]


def json_text(document: object) -> str:
    """Pure ASCII, so that no console or pipe can garble it."""
    return json.dumps(document, indent=2, allow_nan=False)


def run_document(journal: Journal, run: Run) -> Json:
    header = run.header
    verdicts = run.generators
    serials = {name: run.serial(name) or None for name in verdicts}
    return {
        "format": FORMAT,
        "run": run.name,
        "verdict": run.verdict.value,
        "complete": run.complete,
        "simulated": header.simulated,
        "report": str(journal.folder(run.name) / REPORT),
        "kind": header.kind,
        "title": header.title,
        "station": header.station or None,
        "version": header.version,
        "status": run.status,
        "reason": run.reason or None,
        "started": iso_time(run.started),
        "ended": None if run.ended is None else iso_time(run.ended),
        "inspection": {k: None if v == "" else v for k, v in asdict(header.inspection).items()},
        "source": header.source and asdict(header.source),
        "warnings": _notices(header.warnings),
        "parameters": header.parameters,
        "ambient": [_ambient(log) for log in journal.ambient(run.name)],
        "seal": seal_json(journal.seal([run.name])),
        "generators": [
            {"name": name, "serial": serials[name], "verdict": verdict.value, **_asked(run, name)}
            for name, verdict in verdicts.items()
            if name
        ],
        "instruments": [_instrument(run, instrument) for instrument in run.instruments],
        "results": [
            {
                "step": point.plan.step,
                "point": settings_json(point.plan.axes),
                "generator": point.plan.generator or None,
                "serial": serials[point.plan.generator],
                "round": point.plan.round or None,
                "started": None if point.started is None else iso_time(point.started),
                "reading_count": result.reading_count,
                **circumstances_json(point),
                **result_json(result),
                "applied": {name: settings_json(held) for name, held in point.applied.items()},
            }
            for point in run.points
            for result in point.results
        ],
        "amendments": [amendment_json(amendment) for amendment in run.amendments],
        "events": [
            {"time": iso_time(e.time), "level": e.level, "code": e.code, "message": e.message}
            for e in run.events
        ],
    }


def seal_json(seal: Seal) -> Json:
    return {
        "values": list(seal.values),
        "broken": [*seal.broken, *seal.chain],
        "remarks": list(seal.remarks),
    }


def _asked(run: Run, generator: str) -> Json:
    procedure = run.header.procedures.get(generator)
    return {
        "revision": (procedure and procedure.revision) or None,
        "fingerprint": procedure and procedure.fingerprint,
    }


def _ambient(log: AmbientSeries) -> Json:
    return {
        "sensor": log.sensor,
        "quantity": log.quantity,
        "unit": log.unit,
        "min": finite(min(log.values)),
        "max": finite(max(log.values)),
        "times": [iso_time(time) for time in log.times],
        "values": [finite(value) for value in log.values],
    }


def circumstances_json(point: Point) -> Json:
    how, answer = point.circumstances, point.circumstances.answer
    whole = point.done and any(result.reading_count for result in point.results)
    return {
        "blocks_planned": point.plan.blocks,
        "blocks_taken": how.blocks or (point.plan.blocks if whole else None),
        "stopped": how.stopped or None,
        "answer": answer and asdict(answer) | {"time": iso_time(answer.time)},
    }


def result_json(result: Result) -> Json:
    """One result, without the keys that belong to a run."""
    decision = result.decision
    document: Json = {
        "evaluator": result.evaluator,
        "title": result.title,
        "value": finite(result.value),
        "unit": result.unit,
        "standard_uncertainty": finite(result.standard_uncertainty),
        "dof": finite(result.dof),
        "k": finite(result.k),
        "coverage": finite(result.coverage),
        "expanded_uncertainty": finite(result.expanded_uncertainty),
        "interval": result.interval and [finite(end) for end in result.interval],
        "upper_bound": finite(result.upper_bound),
        "limits": limits_json(result.limits),
        "verdict": result.verdict.value,
        "decision": decision and {"rule": decision.rule, "statement": decision.statement},
        "acceptance_limits": decision and limits_json(decision.acceptance_limits),
        "probability_of_conformance": finite(result.conformance),
        "test_uncertainty_ratio": decision and finite(decision.test_uncertainty_ratio),
        "warnings": _notices(result.warnings),
        "budget": [_budget_line(line) for line in result.budget],
        "correlations": [{"sources": [a, b], "r": finite(r)} for a, b, r in result.correlations],
        "details": dict(result.details),
    }
    if (trial := result.monte_carlo) is not None:
        document["monte_carlo"] = {
            "value": finite(trial.value),
            "standard_uncertainty": finite(trial.standard_uncertainty),
            "interval": [finite(end) for end in trial.interval],
            "trials": trial.trials,
            "agrees": bool(trial.agrees),
            "shortest_interval": [finite(end) for end in trial.shortest_interval],
            "statement": trial.statement,
        }
    return document


def unit_json(unit: UnitSummary) -> Json:
    """One generator in one run."""
    return {
        "run": unit.run,
        "title": unit.title,
        "started": iso_time(unit.started),
        "status": unit.status,
        "simulated": unit.simulated,
        "lot": unit.lot or None,
        "generator": unit.instrument or None,
        "model": unit.model or None,
        "serial": unit.serial or None,
        "verdict": unit.verdict.value,
        "decision": unit.decision and amendment_json(unit.decision),
        "set_aside": unit.set_aside,
    }


def amendment_json(amendment: Amendment) -> Json:
    return {
        "time": iso_time(amendment.time),
        "generator": amendment.instrument,
        "kind": amendment.kind,
        "value": amendment.value,
        "by": amendment.by,
        "reason": amendment.reason,
        "waived": list(amendment.grounds.waived) if amendment.grounds else [],
    }


def finite(number: float | None) -> float | None:
    """JSON has neither infinity nor NaN."""
    return float(number) if number is not None and math.isfinite(number) else None


def limits_json(limits: Limits | None) -> Json | None:
    return None if limits is None else {"min": finite(limits.min), "max": finite(limits.max)}


def _notices(notices: tuple[Notice, ...]) -> list[Json]:
    return [{"code": n.code, "message": n.message, "kind": n.kind} for n in notices]


def settings_json(settings: Mapping[str, Value]) -> Json:
    return {name: _setting(name, value) for name, value in settings.items()}


def _setting(name: str, value: Value) -> Value:
    if name == "output" and isinstance(value, str) and value.isascii() and value.isdigit():
        return int(value)
    # An open-circuit load is infinite, and null would read as "not set".
    return str(value) if isinstance(value, float) and not math.isfinite(value) else value


def _budget_line(line: BudgetLine) -> Json:
    return {
        "source": line.source,
        "type": line.type,
        "standard_uncertainty": finite(line.standard_uncertainty),
        "sensitivity": finite(line.sensitivity),
        "contribution": finite(line.contribution),
        "dof": finite(line.dof),
        "distribution": line.distribution,
        "value": finite(line.value),
        "unit": line.unit,
    }


def _instrument(run: Run, instrument: InstrumentRecord) -> Json:
    return {
        "name": instrument.name,
        "role": instrument.role,
        "driver": instrument.driver,
        "maker": instrument.maker,
        "model": instrument.model,
        "serial": run.serial(instrument.name) or None,
        "firmware": instrument.firmware or None,
        "options": instrument.options or None,
        "simulated": instrument.simulated,
        "manual": instrument.manual,
        "traceability": dict(instrument.traceability),
    }
