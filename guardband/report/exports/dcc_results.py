"""A certificate's results in a DCC: a section for each run, with its bench and its room."""

import math
import re
from collections.abc import Iterator
from dataclasses import replace
from xml.etree.ElementTree import Element

from guardband.acceptance.standing import State
from guardband.journal.run import InstrumentRecord, Run
from guardband.report import wording
from guardband.report.basis import basis
from guardband.report.exports.dcc_elements import element, field, quantity, uncertainty_of, words
from guardband.report.outline import Row
from guardband.report.papers import evidence_rows, method
from guardband.report.papers.certificate import NOT_RECORDED, Certificate
from guardband.report.papers.remedies import finding
from guardband.verdict import Limits, Verdict

_CONDITIONAL = {"conditional pass": "conditionalPass", "conditional fail": "conditionalFail"}
_NOT_COUNTED = "On record, but the unit's outcome does not rest on it."


def measurement_results(certificate: Certificate) -> Iterator[Element]:
    dossier = certificate.dossier
    states = {} if dossier.record.seal.alarm else evidence_rows.states(dossier)
    by_run: dict[str, list[Row]] = {}
    for row in (*certificate.unit.rows, *certificate.others.rows):
        by_run.setdefault(row.run or dossier.main.run, []).append(row)
    others = set(map(id, certificate.others.rows))
    for name, rows in (by_run or {dossier.main.run: []}).items():
        run, unit = dossier.runs[name], replace(certificate.unit, rows=rows)
        meters = [_equipment(each) for each in run.instruments if each.name not in run.generators]
        results = [_result(row, states.get(id(row.result)), id(row) in others) for row in rows]
        nothing = element("data", words("text", "Nothing measured counts."))
        yield element(
            "measurementResult",
            words("name", f"{'SIMULATED: ' * run.header.simulated}{run.header.title}, run {name}"),
            element(
                "usedMethods",
                _method("Measurement and evaluation", " ".join(method.methods(unit, [run]))),
                _method("Uncertainty", basis([unit]).coverage, "JCGM 100:2008"),
            ),
            element("usedSoftware", software(run.header.version)),
            element("measuringEquipments", *meters) if meters else None,
            element("influenceConditions", *_room(run, certificate.rooms.get(name, ""))),
            element("results", *results or [element("result", words("name", "None"), nothing)]),
        )


def software(version: str) -> Element:
    release = re.match(r"[\d.]*\d|", version)  # the Schematron takes no suffix
    name = words("name", "guardband")
    return element("software", name, element("release", f"v{release[0] if release else version}"))


def identification(issuer: str, value: str, name: str) -> Element:
    told = element("value", value.strip() or NOT_RECORDED)
    return element("identification", element("issuer", issuer), told, words("name", name))


def make_and_model(maker: str, model: str) -> tuple[Element | None, Element | None]:
    name = words("name", maker)
    return None if name is None else element("manufacturer", name), field("model", model)


def _method(name: str, text: str, norm: str = "") -> Element:
    described = words("description", text)
    return element("usedMethod", words("name", name), described, field("norm", text and norm))


def _equipment(meter: InstrumentRecord) -> Element:
    serial = identification("manufacturer", meter.serial, "Serial number")
    return element(
        "measuringEquipment",
        words("name", f"{meter.name}{' (SIMULATED)' * meter.simulated}"),
        words("description", "; ".join(f"{label}: {text}" for label, text in meter.traceability)),
        *make_and_model(meter.maker, meter.model),
        element("identifications", serial) if meter.serial else None,
    )


def _room(run: Run, logged: str) -> Iterator[Element]:
    told = run.header.inspection
    for name, value, unit, kind in (
        ("Room temperature", logged or told.temperature, "°C", "basic_temperature"),
        ("Relative humidity", told.humidity, "1", "basic_humidityRelative"),
    ):
        if value is None or isinstance(value, str):
            stated = element("quantity", words("noQuantity", value or NOT_RECORDED))
        else:
            stated = quantity(name, value, unit)
        yield element(
            "influenceCondition", words("name", name), element("data", stated), refType=kind
        )


def _result(row: Row, state: State | None, other: bool) -> Element:
    result, plan = row.result, row.point.plan
    place = wording.point_text(plan)
    settings = [
        quantity(f"Set {name}", value, plan.units.get(name, ""), refType="basic_nominalValue")
        for name, value in (plan.axes | plan.marks).items()
        if isinstance(value, float) and math.isfinite(value) and name in plan.units
    ]
    judged = element("measurementMetaData", _conformity(row, state, other))
    if result.value is None or result.upper_bound is not None:
        answer = row.point.circumstances.answer
        text = answer.text if answer else "no value"
        if result.upper_bound is not None:  # as a number, it would be taken for the value
            text = f"at most {result.upper_bound!r} {'' if result.unit == '1' else result.unit}"
        found = element("quantity", words("name", result.title), words("noQuantity", text), judged)
    else:
        error = result.evaluator.endswith("_error")
        found = quantity(
            result.title, result.value, result.unit, judged, uncertainty=uncertainty_of(result),
            refType="basic_measurementError" if error else "basic_measuredValue",
        )  # fmt: skip
    remarks = [
        f"Step {plan.step}.",
        *([f"{wording.value_text(result)}."] if result.value is not None else []),
        *([f"The gravest of its rounds: {row.tally}."] if row.repeated else []),
        *method.circumstances(row),
        *(finding(wording.notice_text(notice)) for notice in result.warnings),
    ]
    return element(
        "result",
        words("name", f"{result.title} at {place}" if place else result.title),
        words("description", " ".join(remarks)),
        element("data", *settings, found),
    )


def _conformity(row: Row, state: State | None, other: bool) -> Element:
    """A program reads `conformity` alone, so only a verdict that counts as it stands has one."""
    result, said = row.result, ""
    if (row.verdict, state) in ((Verdict.PASS, State.PASSED), (Verdict.FAIL, State.FAILED)):
        said = row.verdict.value
    elif state is State.INCONCLUSIVE:
        said = _CONDITIONAL.get(wording.rule_statement(result), "")
    text = f"Measured verdict: {wording.verdict_word(row.verdict) if row.point.done else 'none'}."
    if other:
        text += f" {_NOT_COUNTED}"
    elif not said:
        why = f": {state.replace('_', ' ')}" if state else ""
        text += f" No conformity is stated{why}."
    # Acceptance limits are for the reading, which is not stated of an upper bound.
    decision = result.decision if result.upper_bound is None else None
    accepted = decision.acceptance_limits if decision else None
    limits = [
        *_limits(result.limits, result.unit, "tolerance"),
        *_limits(accepted, result.unit, "acceptance"),
    ]
    return element(
        "metaData",
        words("declaration", text),
        field("conformity", said),
        element("data", *limits) if limits else None,
        refType="basic_conformity",
    )


def _limits(limits: Limits | None, unit: str, kind: str) -> Iterator[Element]:
    for end, value in (("Lower", limits.min), ("Upper", limits.max)) if limits else ():
        if value is not None and math.isfinite(value):
            yield quantity(f"{end} {kind} limit", value, unit, refType=f"basic_{kind}Limit{end}")
