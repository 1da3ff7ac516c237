"""A sine and its harmonics, fitted by least squares in the manner of IEEE 1057."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from guardband.api.evaluator import InputError

Floats = NDArray[np.float64]
Phasors = NDArray[np.complexfloating]

_MOST_PASSES = 20
_FEWEST_PERIODS = 1.5
_FEWEST_SAMPLES = 40
_SETTLED = 1e-7  # radians over the whole trace
_DUST = 1e-15  # of a sum of squares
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
        raise no_sine("it has under 1.5 periods, or too few samples in each")
    # Within one bin of half the sample rate, a harmonic cannot be told from its alias.
    highest = min(count / 2 - 1, bandwidth * interval * count * 1.001)
    orders = max(1, min(orders, int(highest / periods)))
    mean = float(y.mean())
    y = y - mean
    pace = math.tau * periods / count  # radians from one sample to the next
    for _ in range(_MOST_PASSES):
        terms, explained, change = _fit_at(y, pace, orders)
        if abs(change) * count < _SETTLED:
            break
        pace += change
        if not _FEWEST_PERIODS * math.tau / count <= pace < math.pi / orders:
            raise no_sine("no frequency fits it")
    else:
        raise no_sine("no frequency fits it")
    amplitudes = 2 * np.abs(terms[1:])
    squares = float(np.einsum("n,n", y, y))
    noise = math.sqrt(max(squares - explained, _DUST * squares) / (count - 2 * orders - 2))
    if noise * math.sqrt(2) > _MOST_LEFT_OVER * amplitudes[0]:
        raise no_sine("much of it is neither one frequency nor a low harmonic of it")
    level = mean + float(terms[0].real)
    return SineFit(pace / math.tau / interval, level, amplitudes, noise, count)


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


def _fit_at(y: Floats, pace: float, orders: int) -> tuple[Phasors, float, float]:
    """y = Σ c(h) exp(i h pace n) for h from -orders to orders, with n counted from the middle.

    Returns c from h = 0 up, the sum of squares that it explains, and a Gauss-Newton step of the
    pace. The normal equations are known in closed form, so no matrix as long as the trace is made.
    """
    h = np.arange(-orders, orders + 1)
    gram, slope, bend = _dirichlet(pace * (h - h[:, None]), len(y))
    plain, weighted = _transforms(y, pace * h[orders:])
    plain, weighted = (np.concatenate((each[:0:-1].conj(), each)) for each in (plain, weighted))
    c = np.linalg.solve(gram, plain)
    cross = slope @ (h * c)
    towards = np.vdot(weighted, 1j * h * c) - np.vdot(cross, c)
    curvature = -np.vdot(h * c, bend @ (h * c)) - np.vdot(cross, np.linalg.solve(gram, cross))
    return c[orders:], float(np.vdot(c, plain).real), float(towards.real / curvature.real)


def _dirichlet(angle: Floats, count: int) -> tuple[Floats, Floats, Floats]:
    """Σ exp(i angle n), and its first and second derivative by the angle."""
    zero = angle == 0
    sin, cos = np.sin(np.where(zero, 1.0, angle / 2)), np.cos(angle / 2)
    total = np.where(zero, count, np.sin(count * angle / 2) / sin)
    slope = (count * np.cos(count * angle / 2) - total * cos) / (2 * sin)
    bend = (1 - count**2) / np.where(zero, 12, 4) * total - cos / sin * slope
    return total, slope, bend


def _transforms(y: Floats, paces: NDArray[np.floating]) -> tuple[Phasors, Phasors]:
    """Σ y exp(-i pace n) and Σ n y exp(-i pace n) for each pace.

    Cut into rows, which share their sines. Not by `@`, whose threads stall on a busy computer.
    """
    width = math.isqrt(len(y))
    rows = np.pad(y, (0, -len(y) % width)).reshape(-1, width)
    along, starts = np.arange(width), width * np.arange(len(rows)) - (len(y) - 1) / 2
    angles = (np.outer(paces, n) for n in (along, starts))
    inner, outer = (np.cos(x) - 1j * np.sin(x) for x in angles)  # Wine 8 has no complex exp
    both = np.concatenate((inner, inner * along))
    real, imaginary = (np.einsum("rn,pn->pr", rows, part.copy()) for part in (both.real, both.imag))
    plain, weighted = np.split(real + 1j * imaginary, 2)
    return (plain * outer).sum(axis=1), ((weighted + starts * plain) * outer).sum(axis=1)
