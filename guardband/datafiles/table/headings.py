"""What a column's name says: its role, its quantity and its unit."""

import re
from dataclasses import dataclass
from functools import lru_cache

from guardband.datafiles.table.cells import is_unit

# The first role that has one of a name's words is the name's.
_ROLES = {
    "superseded": "superseded",
    "other": "std stdev stddev sigma sd uncertainty range nominal set setpoint setting target "
    "limit gate temp temperature humidity",
    "min": "min fmin minimum minima lowest minimal",
    "mean": "mean fmean avg favg average aver ave",
    "max": "max fmax maximum maxima highest maximal",
    "unit": "unit units",
    "quantity": "quantity",
    "block": "block blocks blok",
    "time": "timestamp stamp datetime date elapsed mjd unix epoch utc datum zeit",
    "index": "index idx n no nr num number i row line sample iteration count",
    "group": "generator dut device serial sn channel ch step point round run",
}
_WORDS = {role: set(words.split()) for role, words in _ROLES.items()}
_QUANTITIES = {
    "frequency": "frequency freq f frequenz frekvence fréquence",
    "period": "period",
    "duty_cycle": "duty",
    "rise_time": "rise",
    "fall_time": "fall",
    "voltage": "voltage",
    "temperature": "temperature temp",
}
_READINGS = {"value", "values", "reading", "readings", "measured", "measurement", "result", "data"}
_BRACKETS = re.compile(r"[\[({]\s*(?:in )?([^\[\](){}]{1,20}?)\s*[\])}]")
_TRAILING = re.compile(r"(?<=[^\W\d_])\.?(?: in | ?/ ?|[,:] ?|[ _])([^\s/,_]+(?:/[a-z]+)?)$")


@dataclass(frozen=True, slots=True)
class Heading:
    text: str = ""
    name: str = ""  # without the unit, in lower case
    role: str = ""  # a key of _ROLES, "value", or empty
    quantity: str = ""
    unit: str = ""  # as written

    @property
    def known(self) -> bool:
        return bool(self.role or is_unit(self.unit))


@lru_cache(maxsize=4096)
def read_heading(text: str) -> Heading:
    name, unit = _split_unit(text[:200])
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).lower()
    words = set(re.findall(r"[^\W\d_]+", spaced))
    quantity = next((q for q, names in _QUANTITIES.items() if words & set(names.split())), "")
    role = next((role for role, names in _WORDS.items() if words & names), "")
    if words >= {"min", "max"}:
        role = "other"  # their difference
    elif name == "#":
        role = "index"
    elif role in ("", "index", "group") and quantity:
        role = "value"
    elif unit.lower().endswith(("°c", "degc", "%")) and not role and words <= {"t", "rh"}:
        role = "other"
    elif role in ("", "index", "group") and words & {"time", "t"}:
        role = "time"
    elif role in ("index", "group") and is_unit(unit):  # "channel 1 [Hz]"
        role = ""
    elif not role and words & _READINGS:
        role = "value"
    return Heading(text, name.lower(), role, quantity, unit)


def _split_unit(text: str) -> tuple[str, str]:
    for found in reversed(list(_BRACKETS.finditer(text))):
        inside, rest = found[1], f"{text[: found.start()]} {text[found.end() :]}".strip()
        if inside.lower() == "min" and not re.search(r"(?i)time|elapsed|^t$", rest):
            continue
        # A short word that means nothing else is a unit too, if only to be refused as unknown.
        unknown = inside.isalpha() and len(inside) <= 3 and not read_heading(inside).role
        if is_unit(inside) or inside == "1/s" or unknown:
            return rest, inside
    if is_unit(text) and len(text) > 1 and not read_heading(f"{text}.").role:
        return "", text
    trailing = _TRAILING.search(text)
    if trailing and is_unit(unit := trailing[1]):
        name = text[: trailing.start()]
        # "f min" and "channel c" end in no unit.
        timed = re.search(r"(?i)time|elapsed|^t$", name)
        if timed or unit.lower() not in ("min", "c", "d", "h", "y"):
            return name, unit
    return text, ""
