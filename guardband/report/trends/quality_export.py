"""The statistics of quality as JSON, and as the text of tables. A published key stays for good."""

import math
from dataclasses import replace
from typing import Any

from markupsafe import Markup

from guardband.journal.batches import Spread
from guardband.journal.result import Result
from guardband.report import wording
from guardband.report.drawing.gauge import gauge
from guardband.report.exports.export import FORMAT, Json, finite
from guardband.report.figures import NO_FIGURE, value_scale
from guardband.report.trends.quality import CONFIDENCE, Check, Quality, Yield, deviation, ppk
from guardband.verdict import Limits, Verdict

YIELD_HEADINGS = ("Units", "Rejected", "First pass", "Yield", "95 % interval")
SPREAD_HEADINGS = ("Units", "Failed", "Mean", "s", "Range", "Ppk")


def quality_json(quality: Quality) -> Json:
    return {
        "format": FORMAT,
        "simulated": quality.simulated,
        "confidence": CONFIDENCE,
        "total": _yield(quality.total),
        "suppliers": [_yield(each, "supplier") for each in quality.suppliers],
        "models": [_yield(each, "model") for each in quality.models],
        "lots": [_yield(each, "lot") for each in quality.lots],
        "reasons": [{"reason": reason, "units": units} for reason, units in quality.reasons],
        "checks": [_check(check) for check in quality.checks],
        "left_out": quality.left_out,
        "broken_seals": quality.unsealed,
    }


def _yield(found: Yield, label: str = "") -> Json:
    counts = ("units", "accepted", "rejected", "undecided", "judged", "first_pass")
    document: dict[str, Any] = {label: found.name} if label else {}
    document |= {name: getattr(found, name) for name in counts}
    document |= {"yield": found.share, "interval": found.interval}
    if label not in ("lot", "month"):
        document["months"] = [_yield(month, "month") for month in found.months]
    return document


def _check(check: Check) -> Json:
    spread = check.spread
    return {
        "model": check.model,
        "title": spread.title,
        "point": spread.point,
        "unit": spread.unit,
        "limits": {"min": spread.low, "max": spread.high},
        **_spread(spread),
        "months": [{"month": month, **_spread(its)} for month, its in check.months.items()],
    }


def _spread(spread: Spread) -> Json:
    return {
        "units": spread.units,
        "failed": spread.failed,
        "mean": finite(spread.mean),
        "standard_deviation": finite(deviation(spread)),
        "min": spread.least,
        "max": spread.most,
        "ppk": finite(ppk(spread)),
    }


def yield_cells(found: Yield) -> tuple[str, ...]:
    share, interval = found.share, found.interval
    return (
        *(f"{count:,}" for count in (found.units, found.rejected)),
        f"{found.first_pass:,}/{found.judged:,}",
        NO_FIGURE if share is None else f"{_percent(share)} %",
        NO_FIGURE if interval is None else " to ".join(map(_percent, interval)),
    )


def _percent(share: float) -> str:
    """Only all units are 100 %."""
    return f"{100 * share:.0f}" if share in (0, 1) else f"{min(100 * share, 99.9):.1f}"


def _as_result(spread: Spread) -> Result:
    limits, largest = Limits(spread.low, spread.high), max(spread.least, spread.most, key=abs)
    return Result("", spread.title, Verdict.NONE, spread.unit, value=largest, limits=limits)


def check_text(check: Check) -> str:
    at = f" at {check.spread.point}" if check.spread.point else ""
    result = _as_result(check.spread)
    size = max(abs(end or 0.0) for end in (check.spread.low, check.spread.high))
    limits = wording.limits_text(replace(result, value=0.0, expanded_uncertainty=size / 100))
    return f"{check.model}: {check.spread.title}{at}, limits {limits}"


def spread_cells(spread: Spread, whole: Spread) -> tuple[str, ...]:
    """In the unit and with the places that suit the whole."""
    scale = value_scale(_as_result(whole))
    finest = (deviation(whole) or abs(whole.mean) / 10) / scale.factor
    places = min(max(1 - math.floor(math.log10(finest)), 0), 9) if 0 < finest < math.inf else 0

    def number(value: float) -> str:
        return f"{value / scale.factor:z.{places}f}"

    s, index = deviation(spread), ppk(spread)
    return (
        f"{spread.units:,}",
        f"{spread.failed:,}",
        scale.label(number(spread.mean)),
        NO_FIGURE if s is None else scale.label(number(s)),
        f"{number(spread.least)} to {number(spread.most)}",
        NO_FIGURE if index is None else f"{index:.2f}" if index < 100 else "over 100",
    )


def spread_gauge(spread: Spread) -> Markup:
    """The mean, with three standard deviations to either side."""
    reach = 3 * (deviation(spread) or 0.0)
    return gauge(replace(_as_result(spread), value=spread.mean, expanded_uncertainty=reach))


def remarks(quality: Quality) -> list[str]:
    lines = []
    if quality.left_out:
        kind = "real" if quality.simulated else "simulated"
        lines.append(f"Left out: {wording.count_text(quality.left_out, f'{kind} unit')}.")
    if quality.unsealed:
        whose = wording.count_text(quality.unsealed, "unit")
        lines.append(f"SEAL BROKEN on the records of {whose}. See 'guardband verify'.")
    return lines
