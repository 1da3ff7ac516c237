"""The warnings of a run's results: each once, under a number that the tables refer to."""

from dataclasses import dataclass

from guardband.errors import Notice
from guardband.journal.run import Point
from guardband.report import wording
from guardband.report.outline import Row, by_concern

_MOST = 60


@dataclass(slots=True)
class Note:
    notice: Notice
    point: Point  # the first that it concerns
    shared: bool = False  # by several points
    count: int = 0
    number: int = 0

    @property
    def place(self) -> str:
        return f"{self.count:,} results" if self.shared else wording.place_text(self.point.plan)


class Notes:
    def __init__(self, rows: list[Row]) -> None:
        found: dict[str, Note] = {}
        for row in rows:
            for point, result in row.rounds:
                for notice in result.warnings if point.done else ():
                    note = found.setdefault(notice.message, Note(notice, point))
                    note.count += 1
                    note.shared |= point is not note.point
        self.left_out = max(0, len(found) - _MOST)
        if self.left_out:
            found = _most_telling(found, rows)
        self._found = found
        self.listed = list(found.values())
        for number, note in enumerate(self.listed, 1):
            note.number = number

    def numbers(self, row: Row) -> list[int]:
        """Of the warnings on the round that the row shows."""
        found = self._found
        return sorted(found[n.message].number for n in row.result.warnings if n.message in found)


def _most_telling(found: dict[str, Note], rows: list[Row]) -> dict[str, Note]:
    """Those on the gravest figures on show, then those that concern the most results."""
    gravest = by_concern(rows)
    on_show = [n.message for row in gravest if row.point.done for n in row.result.warnings]
    common = sorted(found, key=lambda message: -found[message].count)
    kept = set(list(dict.fromkeys([*common[:10], *on_show, *common]))[:_MOST])
    return {message: note for message, note in found.items() if message in kept}
