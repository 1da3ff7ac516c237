"""docs/doubts-and-departures.md against the source."""

import ast
import re
from pathlib import Path

ROOT = Path(__file__).parents[2]


def made():
    """Each maker of notices with the code that it is given."""
    files = (
        path
        for top in ("guardband", "drivers", "evaluation")
        for path in (ROOT / top).rglob("*.py")
    )
    for text in (path.read_text(encoding="utf-8") for path in files):
        if re.search(r"\b(doubt|departure|Notice)\(", text):
            for node in ast.walk(ast.parse(text)):
                match node:
                    case ast.Call(ast.Name(maker), [ast.Constant(code), *_]):
                        yield code, maker


def test_the_table_has_each_doubt_and_departure_and_no_other():
    page = (ROOT / "docs" / "doubts-and-departures.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| `(\w+)` \| (doubt|departure)\b[^|]*\|[^|]+\|[^|]+\|$", page, re.M)
    source = set(made())
    assert {pair for pair in source if pair[1] in ("doubt", "departure")} - set(rows) == set()
    # A plain notice becomes a doubt where it is handed over as one.
    assert [row for row in rows if not {row, (row[0], "Notice")} & source] == []
    assert len(rows) == len(set(rows))
