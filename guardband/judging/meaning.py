"""A check in one spelling, so that two ways of writing the same requirement compare equal."""

import math
from collections.abc import Mapping, Sequence, Set
from enum import Enum
from functools import lru_cache
from typing import Any

from guardband.config.quantity import parse_quantity
from guardband.errors import InputError
from guardband.judging.screening import OutlierTest
from guardband.uncertainty.decision import DecisionRule
from guardband.verdict import Limits


def meaning(
    name: str,
    options: Any,
    judged: bool,
    limits: Limits | None,
    rule: DecisionRule,
    exclude: Sequence[range],
    outliers: OutlierTest | None,
    informative: bool,
) -> dict[str, Any]:
    """Journals keep its hash: what is at its default stays out, so that new keys change none."""
    found: dict[str, Any] = {"use": name}
    if options:
        found["options"] = options
    if informative:
        found["limits"] = "none"
    elif limits is not None:
        ends = {"max": limits.max, "min": limits.min}
        found["limits"] = {
            key: "none" if end is None else _rounded(end)
            for key, end in ends.items()
            if end is not None or limits.one_sided
        }
    if judged:
        found["decision_rule"] = [rule.name, _rounded(rule.multiplier)]
    if exclude:
        found["exclude"] = _merged(exclude)
    if outliers is not None and outliers.remove:  # flagging alone changes no result
        found["outliers"] = [outliers.test, _rounded(outliers.significance)]
    return found


def canonical(value: Any) -> Any:
    if value is None or isinstance(value, bool):
        return value
    if isinstance(value, Enum):
        return canonical(value.value)
    if isinstance(value, int | float):
        return _rounded(value)
    if isinstance(value, Mapping):
        return dict(sorted((str(canonical(k)), canonical(v)) for k, v in value.items()))
    if isinstance(value, list | tuple):
        return [canonical(item) for item in value]
    if isinstance(value, Set):
        return sorted(map(canonical, value), key=str)
    return _text(str(value))


@lru_cache(maxsize=256)
def _text(text: str) -> str:
    """Without a unit it may be a name, such as 0042, and is kept as it is."""
    try:
        found = parse_quantity(text.strip().removeprefix("±"))
    except InputError:
        return text
    return f"{_rounded(found.value)} {found.unit}" if found.unit else text


def _rounded(number: float) -> float | str:
    return float(f"{number:.12g}") + 0.0 if math.isfinite(number) else str(number)


def _merged(spans: Sequence[range]) -> list[list[int]]:
    merged: list[list[int]] = []
    for span in sorted(spans, key=lambda span: span.start):
        if merged and span.start <= merged[-1][1] + 1:
            merged[-1][1] = max(merged[-1][1], span[-1])
        else:
            merged.append([span.start, span[-1]])
    return merged
