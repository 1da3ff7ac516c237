"""guardband's side of compare.py."""

import json
import time
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path

import numpy as np
from workload import (
    COVERAGE,
    FACTORS,
    TRIALS,
    Figures,
    frequencies,
    peak_memory,
    serve,
    timed,
    upper_limit,
)

STEP = """\
  - name: step_{number}
    measure: {{quantity: frequency}}
    evaluate: [{{use: limit, limits: {{min: 999 Hz, max: {top} Hz}}}}]
"""


def allan() -> Figures:
    """The whole evaluator: besides the deviations, their noise types, intervals and plot."""
    from guardband.api.evaluator import Conditions, Readings, Section
    from guardband.evaluation.allan_deviation import AllanDeviation

    y = frequencies()
    readings = Readings(y, np.array([y.size]), np.arange(1.0, y.size + 1))
    conditions = Conditions("frequency", "Hz", y.size, 1, gate=1.0)
    options = {"nominal": "1 Hz", "tau": [f"{m} s" for m in FACTORS]}

    def deviations() -> float:
        evaluator = AllanDeviation.from_section(Section.from_data(options, ""))
        return sum(each.budget.value for each in evaluator.evaluate(readings, conditions))

    return timed(deviations)


def end_gauge(threads: str) -> Figures:
    from guardband.uncertainty import bounded, monte_carlo, normal, propagate

    length = normal("ls", 50_000_623, 25)
    difference = normal("d0", 215, 5.8) + normal("d1", 0, 3.9) + normal("d2", 0, 6.7)
    theta = normal("theta", -0.1, 0.2) + bounded("cycle", 0, 0.5, "u-shaped")
    alpha, d_alpha = bounded("alpha", 11.5e-6, 2e-6), bounded("d_alpha", 0, 1e-6)
    result = length + difference - length * (d_alpha * theta + alpha * bounded("d_theta", 0, 0.05))

    def simulate() -> float:
        budget = propagate(result, coverage=COVERAGE)
        low, high = monte_carlo(budget, TRIALS, threads=int(threads)).interval
        return high - low

    return timed(simulate)


def steps(count: str, limits: str) -> Figures:
    """`guardband run`, from reading the files to the report on disk."""
    from guardband.cli import main

    sequence, station = Path("steps.yaml"), Path("station.yaml")
    with sequence.open("w", encoding="utf-8") as file:
        file.write("steps:\n")
        for number in range(int(count)):
            file.write(STEP.format(number=number, top=upper_limit(number, limits)))
    counter = {"driver": "instant", "timebase_error": "1 ppm"}
    plugins = {"drivers": [str(Path(__file__).resolve().with_name("drivers"))]}
    text = json.dumps({"plugins": plugins, "instruments": {"counter": counter}})
    station.write_text(text, encoding="utf-8")

    start, passed = time.perf_counter(), False
    log = Path("terminal.txt").open("w", encoding="utf-8")  # noqa: SIM115
    with log, redirect_stdout(log), redirect_stderr(log):
        try:
            main(["run", str(sequence), "--station", str(station)])
        except SystemExit as end:
            passed = not end.code
    seconds, reported = time.perf_counter() - start, any(Path().glob("results/*/*.html"))
    return {"seconds": seconds, "memory": peak_memory(), "check": passed and reported}


if __name__ == "__main__":
    serve({"allan": allan, "end_gauge": end_gauge, "steps": steps})
