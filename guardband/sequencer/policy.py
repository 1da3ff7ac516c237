"""Which points are no longer measured: by on_fail and on_error, or for want of a signal."""

from collections.abc import Collection, Mapping

from guardband.errors import InstrumentError, Notice
from guardband.journal.progress import PointState
from guardband.plan.plan import Plan
from guardband.plan.point import Point
from guardband.plan.routes import Route
from guardband.plan.stage import Item
from guardband.verdict import Verdict


class Policies:
    def __init__(self, plan: Plan, earlier: Mapping[tuple[int, int], PointState]) -> None:
        self.missing: dict[
            str, InstrumentError
        ] = {}  # instruments that did not answer at the start
        self.silent: dict[Route, InstrumentError] = {}
        self.reason = ""  # why points were left out, once any has been
        self._stopped: dict[str | None, str] = {}  # by generator; None stands for all
        points = {point.index: point for point in plan.items} if earlier else {}
        for (origin, _), state in earlier.items():
            if state.verdict is not None:
                verdicts = [state.verdict, Verdict.FAIL] if state.failed else [state.verdict]
                self.apply(points[origin], verdicts, points[origin].step)

    def apply(self, point: Item, verdicts: Collection[Verdict], label: str) -> str:
        """Returns what has been stopped, if anything."""
        stop = ""
        for key, verdict, policy in (
            ("on_fail", Verdict.FAIL, point.on_fail),
            ("on_error", Verdict.ERROR, point.on_error),
        ):
            if verdict in verdicts and policy != "continue":
                who = None if policy == "stop_run" else point.source
                what = "failed" if verdict is Verdict.FAIL else "ended in error"
                stop = f"{label} {what}, and the sequence says '{key}: {policy}'."
                self._stopped.setdefault(who, stop)
        return stop

    def why_not(self, point: Item) -> Notice | None:
        fault = self.silent.get(point.route) if self.silent and isinstance(point, Point) else None
        if self.missing:
            fault = next((self.missing[n] for n in point.instruments if n in self.missing), fault)
        if fault is not None:
            return Notice(fault.code, str(fault))
        if stop := self._stopped.get(None) or self._stopped.get(point.source):
            self.reason = self.reason or stop
            return Notice("skipped", f"Not measured: {stop}")
        return None
