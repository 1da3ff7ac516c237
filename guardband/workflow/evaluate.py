"""Recorded readings through the evaluators and into the journal, as live ones go."""

import time
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated

from numpy.typing import ArrayLike
from pydantic import Field

from guardband import __version__
from guardband.config.complaints import keys_of, unknown_key
from guardband.config.document import Section
from guardband.config.fields import Seconds, StrictModel
from guardband.datafiles.conditions import Bench, parse_nominal
from guardband.datafiles.options import FileOptions, Purpose
from guardband.datafiles.reader import Recording, read_recording
from guardband.datafiles.series.arrange import Series
from guardband.errors import InputError
from guardband.instruments.station import load_station
from guardband.journal.journal import Journal
from guardband.journal.result import Result
from guardband.journal.run import Header, InstrumentRecord, PlannedCheck, PlannedPoint, Value
from guardband.journal.writer import RunWriter
from guardband.judging.check import COMMON_KEYS, Check, prepare_check
from guardband.judging.evaluator import Evaluator
from guardband.judging.point import judge_point
from guardband.judging.readings import Conditions, Readings
from guardband.plugins import Plugins
from guardband.report.html import write_report
from guardband.uncertainty.decision import DecisionRule


class _Timing(StrictModel):
    interval: Annotated[Seconds, Field(gt=0)] | None = None


@dataclass(frozen=True)
class _Evaluation:
    header: Header
    readings: Readings
    conditions: Conditions
    instruments: list[InstrumentRecord]
    checks: list[Check]
    results: list[Result]


def evaluate_file(
    path: Path, uses: Sequence[str], pairs: Sequence[str], station: str | None, out: Path
) -> str:
    """Evaluate, record and write the report. Returns the run's name."""
    evaluation = _evaluate(path, uses, pairs, station)
    with Journal(out, "create") as journal:
        writer = _record(journal, path.name, evaluation)
        del evaluation  # the seal and the report fetch the readings again, and a long log is large
        writer.end("finished", time.time())
        write_report(journal, writer.name)
    return writer.name


def _evaluate(
    path: Path, uses: Sequence[str], pairs: Sequence[str], station_name: str | None
) -> _Evaluation:
    """Everything that can be refused is refused here, before a run is recorded."""
    given = Section.from_pairs(pairs)
    station = load_station(station_name) if station_name else None
    plugins = station.plugins if station else Plugins()
    bench = Bench(given, station, plugins)
    options = given.only(*keys_of(FileOptions)).parse(FileOptions)
    shared = [*keys_of(FileOptions), *bench.keys, *keys_of(_Timing)]
    kinds = _evaluators(uses, plugins)
    sections = _by_evaluator(given, kinds, shared)
    purpose = _purpose(given, kinds)
    recording = read_recording(path, options, purpose)
    series = recording.data
    _require_kind(series, kinds, path)
    conditions = bench.conditions(series)
    try:
        checks = [prepare_check(each, plugins, conditions, DecisionRule()) for each in sections]
    except InputError as error:
        if series.quantity == "dc_voltage" and any(kind.takes_traces for kind in kinds.values()):
            error.remedy += " If the file holds a trace, say so with --set data=trace."
        raise
    _question_size(series, checks, path)
    results = [result for check in checks for result in _judge(check, recording, conditions)]
    how_read = recording.source.how_read + (f"Options: {'; '.join(pairs)}.",) * bool(pairs)
    header = Header(
        "evaluate",
        f"Evaluation of {path.name}",
        __version__,
        station=station.name if station else "",
        source=replace(recording.source, how_read=how_read),
    )
    return _Evaluation(header, series.readings, conditions, bench.instruments, checks, results)


def _judge(check: Check, recording: Recording, conditions: Conditions) -> list[Result]:
    readings = recording.data.readings
    if doubt := recording.time_doubt if check.evaluator.differential else recording.size_doubt:
        readings = replace(readings, warnings=(doubt, *readings.warnings))
    return judge_point([check], readings, conditions, of_unit=False)[0]


def _evaluators(uses: Sequence[str], plugins: Plugins) -> dict[str, type[Evaluator]]:
    if not uses:
        raise InputError(
            "no evaluator is named", f"Add --use with one of: {', '.join(plugins.evaluators)}."
        )
    return {
        plugin.name: plugin.load(Evaluator)  # type: ignore[type-abstract]
        for plugin in map(plugins.evaluator, uses)
    }


def _by_evaluator(
    given: Section, kinds: dict[str, type[Evaluator]], shared: list[str]
) -> list[Section]:
    """Each evaluator gets the keys that it has, and those that are written under its name."""
    own = {name: [*keys_of(kind), *COMMON_KEYS[1:]] for name, kind in kinds.items()}
    named = {key for key in kinds if isinstance(given.data.get(key), dict)}
    valid = {*shared, *named, *(key for keys in own.values() for key in keys)}
    with given.blame():
        for key in given.data:
            if key not in valid:
                raise unknown_key(key, valid)
    return [
        Section.from_data(
            given.only(*keys).data | (given.data[name] if name in named else {}) | {"use": name},
            given.file,
        )
        for name, keys in own.items()
    ]


def _purpose(given: Section, kinds: dict[str, type[Evaluator]]) -> Purpose:
    def stated(key: str) -> str | None:
        """For all evaluators, or under the name of one."""
        texts = [given.data.get(key), *(given.at(name, key).data for name in kinds)]
        return next((text for text in texts if isinstance(text, str)), None)

    with given.blame():
        nominal = parse_nominal(stated("nominal"))
    timing = Section.from_data({"interval": stated("interval")}, given.file).parse(_Timing)
    differential = [kind.differential for kind in kinds.values()]
    relative = any(kind.differential and "nominal" in keys_of(kind) for kind in kinds.values())
    return Purpose(nominal, timing.interval, any(differential), not all(differential), relative)


def _require_kind(series: Series, kinds: dict[str, type[Evaluator]], path: Path) -> None:
    """A fast voltmeter's log and a slow trace look alike."""
    for name, kind in kinds.items():
        if series.readings.traces and not kind.takes_traces:
            raise InputError(
                f"the file holds an oscilloscope's trace, and '{name}' takes single readings",
                "If these are a voltmeter's readings, say so with --set quantity=dc_voltage.",
                file=str(path),
            )


def _question_size(series: Series, checks: list[Check], path: Path) -> None:
    """Against the limits of those checks that judge the readings themselves."""
    for check in () if series.readings.traces else checks:
        if check.limits and check.unit == series.unit and not check.evaluator.differential:
            try:
                series.size.check_limits(check.limits)
            except InputError as error:
                error.file = str(path)
                raise


def _record(journal: Journal, step: str, evaluation: _Evaluation) -> RunWriter:
    conditions, readings = evaluation.conditions, evaluation.readings
    frequency = conditions.signal.frequency
    axes: dict[str, Value] = {"frequency": frequency} if frequency else {}
    planned = PlannedPoint(
        step=step,
        generator="",
        axes=axes,
        units=dict.fromkeys(axes, "Hz"),
        checks=tuple(PlannedCheck(c.name, c.title, c.unit) for c in evaluation.checks),
        quantity=conditions.quantity,
        unit=conditions.unit,
        meter=next((instrument.name for instrument in evaluation.instruments), ""),
        readings=conditions.readings,
        blocks=conditions.blocks,
    )
    writer = journal.begin(evaluation.header, time.time())
    for instrument in evaluation.instruments:
        writer.instrument(instrument)
    (point,) = writer.plan([planned])
    values = readings.values
    more: dict[str, ArrayLike | None] = {"positions": readings.positions}
    if table := readings.table:
        values = table.mean
        more |= {"block_numbers": table.number, "minimum": table.minimum, "maximum": table.maximum}
    writer.import_readings(point, readings.times, values, readings.sizes, **more)
    for trace in readings.traces:
        writer.import_trace(point, trace)
    writer.results(point, evaluation.results)
    return writer
