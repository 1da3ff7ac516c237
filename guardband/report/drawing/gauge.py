"""A result against its limits as a small picture. Limits keep their places, so rows compare."""

from markupsafe import Markup

from guardband.journal.result import Result
from guardband.report.figures import coverage_interval

_LOW, _HIGH = 25.0, 75.0  # where the limits stand, in percent of the width
_EDGE = 3.0


def gauge(result: Result) -> Markup:
    """Built without a template, because a report may hold thousands. It holds only numbers."""
    limits, value = result.limits, result.value
    if limits is None or value is None:
        return Markup()
    low, high = coverage_interval(value, result)
    if result.upper_bound is not None:
        value = result.upper_bound
    limit = limits.max if limits.min is None else limits.min
    if limit is None:
        return Markup()
    if limits.min is not None and limits.max is not None and limits.max > limits.min:
        span = limits.max - limits.min
    else:
        # Show the way from zero to the limit, unless that leaves the result no room.
        reach = max(abs(low - limit), abs(high - limit))
        span = abs(limit) / 1.4 if reach > 0.02 * abs(limit) > 0 else 2.5 * reach or 1.0
    anchor = _HIGH if limits.min is None else _LOW

    def at(x: float | None, open_end: float = 0.0) -> float:
        if x is None:
            return open_end
        return min(100.0, max(0.0, anchor + (x - limit) / span * (_HIGH - _LOW)))

    left, right = at(limits.min), at(limits.max, 100.0)
    parts = [_band("guard", left, right)]
    # An upper bound is held to the limits themselves.
    decision = result.decision if result.upper_bound is None else None
    accepted = decision.acceptance_limits if decision else limits
    if accepted is not None:
        parts.append(_band("accept", at(accepted.min), at(accepted.max, 100.0)))
    parts += [
        f'<line class="limit" x1="{x:.1f}%" x2="{x:.1f}%" y1="-3" y2="15"/>'
        for x, end in ((left, limits.min), (right, limits.max))
        if end is not None
    ]
    parts.append(f'<line class="u" x1="{at(low):.1f}%" x2="{at(high):.1f}%" y1="6" y2="6"/>')
    parts.append(_marker(at(value)))
    return Markup(f'<svg class="gauge" aria-hidden="true">{"".join(parts)}</svg>')


def _band(kind: str, left: float, right: float) -> str:
    return f'<rect class="{kind}" x="{left:.1f}%" width="{right - left:.1f}%" height="12"/>'


def _marker(x: float) -> str:
    if 0 < x < 100:
        return f'<circle cx="{x:.1f}%" cy="6" r="2.6"/>'
    tip = 7 if x else -7
    place = 100 - _EDGE if x else _EDGE
    return f'<svg class="beyond" x="{place}%"><path d="M{-tip / 2} 1l{tip} 5l{-tip} 5z"/></svg>'
