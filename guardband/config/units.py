"""Units as people type them. Letter case is forgiven wherever it cannot change the meaning."""

from dataclasses import dataclass
from functools import lru_cache

from guardband.config.number import tidy
from guardband.config.text import quoted
from guardband.errors import InputError


@dataclass(frozen=True, slots=True)
class Unit:
    """A written unit: 10**power * factor of the SI unit `name`."""

    name: str
    power: int = 0
    factor: float = 1.0


_DAY = 86400.0
_WORDS = {
    word: unit
    for words, unit in {
        "1": Unit("1"),
        "% percent": Unit("1", -2),
        "‰": Unit("1", -3),
        "ppm": Unit("1", -6),
        "ppb": Unit("1", -9),
        "ppt": Unit("1", -12),
        "min mins minute minutes": Unit("s", 0, 60.0),
        "h hr hrs hour hours": Unit("s", 0, 3600.0),
        "d day days": Unit("s", 0, _DAY),
        "week weeks": Unit("s", 0, 7 * _DAY),
        "month months": Unit("s", 0, 365.25 * _DAY / 12),
        "y yr year years": Unit("s", 0, 365.25 * _DAY),
        "°c ℃ c degc celsius": Unit("°C"),
        "dbm": Unit("dBm"),
        "db dbc": Unit("dB"),
        "a amps ampere amperes": Unit("A"),
        "ua µa": Unit("A", -6),
    }.items()
    for word in words.split()
}
_CASED = {"pA": Unit("A", -12), "nA": Unit("A", -9), "kA": Unit("A", 3)}  # not Pa, not NA
_PREFIXED = {
    word: name
    for words, name in {
        "hz hertz": "Hz",
        "s sec secs second seconds": "s",
        "v volt volts vdc": "V",
        "vpp vp-p vpk-pk v(pp) v(p-p)": "Vpp",
        "vrms v(rms) vac veff": "Vrms",
        "ohm ohms ω": "ohm",
    }.items()
    for word in words.split()
}
_PREFIXES = {
    "": 0, "p": -12, "n": -9, "u": -6, "µ": -6, "k": 3, "g": 9,
    "pico": -12, "nano": -9, "micro": -6, "milli": -3, "kilo": 3, "mega": 6, "giga": 9,
}  # fmt: skip


@lru_cache(maxsize=256)
def parse_unit(text: str) -> Unit:
    written = tidy(text).replace(" per ", "/").replace(" ", "").replace("_", "")
    if not written:
        return Unit("")
    above, slash, below = written.partition("/")
    top = _simple(above or "1")
    if top and not slash:
        return top
    bottom = Unit("°C") if below == "K" else _simple(below)
    if top and bottom and bottom.name in ("s", "°C"):
        name = f"{top.name}/{bottom.name}"
        return Unit(name, top.power - bottom.power, top.factor / bottom.factor)
    raise InputError(
        f"{quoted(text)} is not a known unit",
        "Use Hz, s, min, h, V, Vpp, Vrms, A, ohm, °C, dB, %, ppm or ppb, with a prefix such as k "
        "or m where it fits, or a rate such as ppm/s.",
    )


def _simple(written: str) -> Unit | None:
    lower = written.lower().replace("μ", "µ")
    if written in _CASED:
        return _CASED[written]
    if lower == "ma":
        return Unit("A", _milli_or_mega(written, "A"))
    if lower in _WORDS:
        return _WORDS[lower]
    for word, name in _PREFIXED.items():
        prefix = lower.removesuffix(word)
        if prefix == lower:
            continue
        if prefix == "m":
            return Unit(name, _milli_or_mega(written, name))
        if prefix in _PREFIXES:
            return Unit(name, _PREFIXES[prefix])
    return None


def _milli_or_mega(written: str, name: str) -> int:
    small = written[0] == "m"
    if name not in ("Hz", "ohm"):
        if small:
            return -3
        raise InputError(
            f"{quoted(written)} is ambiguous: M means mega", f"Write m{name} for milli."
        )
    if not small:
        return 6
    if written[1:] in ("Hz", "Ω", "Ohm"):
        return -3
    milli = "mHz" if name == "Hz" else "mΩ"
    raise InputError(
        f"{quoted(written)} is ambiguous", f"Write M{name} for mega or {milli} for milli."
    )
