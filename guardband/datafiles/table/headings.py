"""What a column's name says: its role, its quantity and its unit."""

import math
import re
from dataclasses import dataclass
from functools import lru_cache

from guardband.datafiles.table.cells import is_unit

# The first role that has one of a name's words is the name's.
_ROLES = {
    "superseded": "superseded",
    "other": "std stdev stddev sigma sd uncertainty range nominal set setpoint setting target "
    "limit gate temp temperature humidity 温度 溫度 온도",
    "min": "min fmin minimum minima lowest minimal",
    "mean": "mean fmean avg favg average aver ave",
    "max": "max fmax maximum maxima highest maximal",
    "unit": "unit units",
    "quantity": "quantity",
    "block": "block blocks blok",
    "time": "timestamp stamp datetime date elapsed mjd unix epoch utc datum zeit "
    "时间 時間 日期 時刻 日時 시간",
    "index": "index idx n no nr num number i row line sample iteration count 序号",
    "group": "generator dut device serial sn channel ch step point round run",
}
_WORDS = {role: set(words.split()) for role, words in _ROLES.items()}
_QUANTITIES = {
    "frequency": "frequency freq f frequenz frekvence fréquence 频率 頻率 周波数 주파수",
    "period": "period 周期 週期 주기",
    "duty_cycle": "duty",
    "rise_time": "rise",
    "fall_time": "fall",
    "voltage": "voltage 电压 電壓 電圧 전압",
    "temperature": "temperature temp 温度 溫度 온도",
}
_READINGS = {"value", "values", "reading", "readings", "measured", "measurement", "result", "data"}
_PHASE = {"phase", "ti", "tie", "相位", "位相", "위상"}
_DIFFERENCES = {"offset", "error", "difference", "diff"}
_DEVIATIONS = {"deviation", "dev", "fractional", "relative", "beat", "df", "δf"}
# East Asian words have no spaces between them.
_EASTERN = [
    w for words in (*_ROLES.values(), *_QUANTITIES.values()) for w in words.split() if w > "\u3000"
]
_WIDE = str.maketrans("（）［］【】：", "()[][]:")
# Of a whole turn. Only a nominal frequency makes them times.
ANGLES = {
    **dict.fromkeys(("°", "deg", "degree", "degrees"), 360.0),
    **dict.fromkeys(("rad", "radian", "radians"), math.tau),
    **dict.fromkeys(("cycle", "cycles", "ui"), 1.0),
}
FRACTIONAL = re.compile(r"(?i)fractional|(?:relative|normali[sz]ed) freq|[dδΔ]f ?/ ?f")
_BRACKETS = re.compile(r"[\[({]\s*(?:in )?([^\[\](){}]{1,20}?)\s*[\])}]")
_TRAILING = re.compile(r"(?<=[^\W\d_])\.?(?: in | ?/ ?|[,:] ?|[ _])([^\s/,_]+(?:/[a-z]+)?)$")


@dataclass(frozen=True, slots=True)
class Heading:
    text: str = ""
    name: str = ""  # without the unit, in lower case
    role: str = ""  # a key of _ROLES, "value", or empty
    quantity: str = ""
    unit: str = ""  # as written
    deviation: bool = False  # of a frequency from another
    fractional: bool = False  # and divided by it

    @property
    def known(self) -> bool:
        return bool(self.role or self.quantity or is_unit(self.unit))


@lru_cache(maxsize=4096)
def read_heading(text: str) -> Heading:
    name, unit = _split_unit(text[:200].translate(_WIDE))
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).lower()
    words = set(re.findall(r"[^\W\d_]+", spaced)) | {word for word in _EASTERN if word in name}
    quantity = next((q for q, names in _QUANTITIES.items() if words & set(names.split())), "")
    role = _role(name, words, quantity, unit)
    if _is_phase(spaced, words, unit):
        quantity = "phase"
    elif quantity == "frequency" and not unit and re.search(r"\d ?\w?hz\b", name.lower()):
        quantity = ""  # "Frequency 10 MHz" may stand over anything that was measured at it
    deviation = words & _DEVIATIONS or (quantity == "frequency" and words & _DIFFERENCES)
    fractional = FRACTIONAL.search(text[:200]) is not None
    return Heading(text, name.lower(), role, quantity, unit, bool(deviation), fractional)


def _role(name: str, words: set[str], quantity: str, unit: str) -> str:
    role = next((role for role, names in _WORDS.items() if words & names), "")
    if words >= {"min", "max"}:
        return "other"  # their difference
    if name == "#":
        return "index"
    if role in ("", "index", "group") and quantity:
        return "value"
    if unit.lower().endswith(("°c", "degc", "%")) and not role and words <= {"t", "rh"}:
        return "other"
    if role in ("", "index", "group") and words & {"time", "t"}:
        return "time"
    if role in ("index", "group") and is_unit(unit):  # "channel 1 [Hz]"
        return ""
    return "value" if not role and words & _READINGS else role


def _is_phase(name: str, words: set[str], unit: str) -> bool:
    """Without a unit, other words make it a title: "Warm-up phase", "Phase noise"."""
    if not (words & _PHASE or re.search(r"time[ _-]?(?:interval|error|diff|offset|dev)", name)):
        return False
    if unit:
        return not unit.lower().endswith("hz")
    plain = {"time", "interval", "x", "a", "b", "ch", "channel"}
    return words <= _PHASE | _DIFFERENCES | _DEVIATIONS | _READINGS | plain


def _split_unit(text: str) -> tuple[str, str]:
    for found in reversed(list(_BRACKETS.finditer(text))):
        inside, rest = found[1], f"{text[: found.start()]} {text[found.end() :]}".strip()
        if inside.lower() == "min" and not re.search(r"(?i)time|elapsed|^t$", rest):
            continue
        if inside.upper() == "A" and read_heading(rest).quantity:  # a counter's channel
            continue
        # A short word that means nothing else is a unit too, if only to be refused as unknown.
        unknown = inside.isalpha() and len(inside) <= 3 and not read_heading(inside).role
        if is_unit(inside) or inside == "1/s" or inside.lower() in ANGLES or unknown:
            return rest, inside
    if is_unit(text) and len(text) > 1 and not read_heading(f"{text}.").role:
        return "", text
    trailing = _TRAILING.search(text)
    if trailing and (is_unit(unit := trailing[1]) or unit.lower() in ("deg", "rad")):
        name = text[: trailing.start()]
        # "f min" and "channel c" end in no unit.
        timed = re.search(r"(?i)time|elapsed|^t$", name)
        if timed or unit.lower() not in ("min", "a", "c", "d", "h", "y"):
            return name, unit
    return text, ""
