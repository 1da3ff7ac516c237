"""Measurement uncertainty after the GUM (JCGM 100) and JCGM 101: no input or output.

>>> rate = type_a("rate", [-1.46, -1.45, -1.45, -1.44]) + resolution("display", 0.01)
>>> budget = propagate(rate / 86400 + certificate("reference", 8.0e-8, 9.3e-9, k=2))
>>> round_result(budget.value * 1e6, budget.expanded * 1e6)
('-16.70', '0.15')
"""

from guardband.rounding import round_result
from guardband.uncertainty.budget import Budget, propagate
from guardband.uncertainty.coverage import COVERAGE, coverage_factor, readings_needed
from guardband.uncertainty.inputs import bounded, certificate, normal, paired, resolution, type_a
from guardband.uncertainty.simulation import Simulation, monte_carlo
from guardband.uncertainty.uncertain import Input, Uncertain

__all__ = [
    "COVERAGE",
    "Budget",
    "Input",
    "Simulation",
    "Uncertain",
    "bounded",
    "certificate",
    "coverage_factor",
    "monte_carlo",
    "normal",
    "paired",
    "propagate",
    "readings_needed",
    "resolution",
    "round_result",
    "type_a",
]
