"""A sine and its harmonics, fitted by least squares in the manner of IEEE 1057."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from guardband.api.evaluator import InputError

Floats = NDArray[np.float64]

_PIECE = 8192  # samples whose columns are in memory at a time
_MOST_PASSES = 20
_FEWEST_PERIODS = 1.5
_FEWEST_SAMPLES = 40
_SETTLED = 1e-6  # periods over the whole trace
_MOST_LEFT_OVER = 0.1  # rms, against the fundamental's


@dataclass(frozen=True, slots=True)
class SineFit:
    frequency: float
    level: float  # the DC part
    amplitudes: Floats  # peak values: the fundamental, then harmonic 2 and so on
    noise: float  # rms of what is left over
    count: int

    @property
    def ratios(self) -> Floats:
        """Of the harmonics from 2 up."""
        return np.asarray(self.amplitudes[1:] / self.amplitudes[0])

    @property
    def u(self) -> float:
        """Of one amplitude, from the noise."""
        return self.noise * math.sqrt(2 / self.count)


def fit_sine(y: Floats, interval: float, orders: int, bandwidth: float = math.inf) -> SineFit:
    """Orders above the bandwidth or half the sample rate are left out. Raises for no sine."""
    count = len(y)
    if count < _FEWEST_SAMPLES or y.min() == y.max():
        raise no_sine("it is flat" if count >= _FEWEST_SAMPLES else f"it has {count} samples")
    periods = _strongest(y)
    if not _FEWEST_PERIODS <= periods < count / 2 - 1:
        raise no_sine("it has under two periods, or under three samples in each")
    # Within one bin of half the sample rate, a harmonic cannot be told from its alias.
    highest = min(count / 2 - 1, bandwidth * interval * count * 1.001)
    orders = max(1, min(orders, int(highest / periods)))
    terms = np.zeros(2 * orders + 1)
    terms[:3] = _improve(y, periods, terms[:3])[0][:3]
    for _ in range(_MOST_PASSES):
        change, squares = _improve(y, periods, terms)
        terms, periods = terms + change[:-1], periods + float(change[-1])
        if abs(change[-1]) < _SETTLED:
            break
    else:
        raise no_sine("no frequency fits it")
    amplitudes = np.hypot(terms[1::2], terms[2::2])
    noise = math.sqrt(squares / (count - 2 * orders - 2))
    if noise * math.sqrt(2) > _MOST_LEFT_OVER * amplitudes[0] or periods < _FEWEST_PERIODS:
        raise no_sine("much of it is neither one frequency nor a low harmonic of it")
    return SineFit(periods / count / interval, float(terms[0]), amplitudes, noise, count)


def no_sine(why: str) -> InputError:
    return InputError(
        f"The trace is no sine: {why}", "Check the waveform, the cable and the input."
    )


def _strongest(y: Floats) -> float:
    """How many periods the strongest frequency has in the trace, to a fraction of one."""
    length = 1 << math.ceil(math.log2(max(len(y), min(8 * len(y), 1 << 16))))
    spectrum = np.abs(np.fft.rfft((y - y.mean()) * np.hanning(len(y)), length))
    peak = int(spectrum[1:-1].argmax()) + 1
    left, middle, right = np.log(spectrum[peak - 1 : peak + 2] + 1e-300)
    bend = left - 2 * middle + right
    return float(peak + ((left - right) / (2 * bend) if bend < 0 else 0.0)) * len(y) / length


def _improve(y: Floats, periods: float, terms: Floats) -> tuple[Floats, float]:
    """A Gauss-Newton step: the change of each term, then of `periods`; and the squares left."""
    count, size = len(y), len(terms)
    orders = np.arange(1, size // 2 + 1)
    slope = np.zeros(size)
    slope[1::2], slope[2::2] = orders * terms[2::2], -orders * terms[1::2]
    turn = np.exp(2j * math.pi * periods / count * np.arange(min(count, _PIECE)))
    products = np.zeros((size + 2, size + 2))
    for start in range(0, count, _PIECE):
        piece = y[start : start + _PIECE]
        angle = math.tau * (np.arange(start, start + len(piece)) - (count - 1) / 2) / count
        columns = np.empty((size + 2, len(piece)))
        columns[0] = 1.0
        power = first = turn[: len(piece)] * np.exp(1j * periods * angle[0])
        for order in orders:
            columns[2 * order - 1], columns[2 * order] = power.real, power.imag
            power = power * first
        columns[-2] = angle * (slope @ columns[:size])
        columns[-1] = piece - terms @ columns[:size]
        products += columns @ columns.T
    # Scaled, so that microvolts fit as well as volts.
    normal, towards = products[:-1, :-1], products[-1, :-1]
    scale = np.sqrt(np.diag(normal))
    scale[scale == 0] = 1.0
    change = (
        np.linalg.lstsq(normal / np.outer(scale, scale), towards / scale, rcond=1e-12)[0] / scale
    )
    return change, max(0.0, float(products[-1, -1] - change @ towards))
