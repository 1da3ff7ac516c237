"""A unit's results from all its runs, sorted into those that its outcome rests on and the rest."""

from dataclasses import replace

from guardband.acceptance.evidence import UnitInspection, checks_of
from guardband.acceptance.standing import State
from guardband.report import outline
from guardband.report.dossier import Dossier
from guardband.verdict import Verdict, worst


def counted(dossier: Dossier) -> outline.Unit:
    """Each requirement's evidence, and the latest inspection's checks for information."""
    rests = _rests_on(dossier)
    main, answered = dossier.main, {key for *_, key in rests}
    rows = [
        row
        for each in dossier.record.counted
        for known_as, row in _rows(dossier, each)
        if (each.run, each.instrument, known_as) in rests
        or (each is main and known_as not in answered)
    ]
    if {row.run for row in rows} == {main.run}:
        rows = [replace(row, run="") for row in rows]
    unit = next(unit for unit in outline.units(dossier.run) if unit.name == main.instrument)
    return replace(unit, rows=rows, verdict=worst(row.verdict for row in rows))


def others(dossier: Dossier, shown: outline.Unit) -> outline.Unit:
    """Every other result on record that failed or was inconclusive, counted or not."""
    on_show = {(row.point.id, row.result.title, row.nth) for row in shown.rows}
    rows = [
        row
        for each in (*dossier.record.inspections, *dossier.record.elsewhere)
        for _, row in _rows(dossier, each)
        if (row.point.id, row.result.title, row.nth) not in on_show
        and any(result.verdict in (Verdict.FAIL, Verdict.INCONCLUSIVE) for _, result in row.rounds)
    ]
    return replace(shown, rows=rows)


def states(dossier: Dossier) -> dict[int, State]:
    """By the `id` of each result that a requirement rests on: where that requirement stands."""
    rests = _rests_on(dossier)
    return {
        id(row.result): rests[each.run, each.instrument, known_as]
        for each in dossier.record.counted
        for known_as, row in _rows(dossier, each)
        if (each.run, each.instrument, known_as) in rests
    }


def _rests_on(dossier: Dossier) -> dict[tuple[str, str, str], State]:
    found = ((standing.rests_on, standing.state) for standing in dossier.assessment.standings)
    return {(e.run, e.instrument, e.requirement.key): state for e, state in found if e is not None}


def _rows(dossier: Dossier, inspection: UnitInspection) -> list[tuple[str, outline.Row]]:
    run = dossier.runs[inspection.run]
    unit = next(unit for unit in outline.units(run) if unit.name == inspection.instrument)

    def requirement(row: outline.Row) -> str:
        checks = checks_of(run, row.point)
        return next(
            (key for key, _, results in checks if any(r is row.result for r in results)), ""
        )

    return [(requirement(row), replace(row, run=run.name)) for row in unit.rows]
