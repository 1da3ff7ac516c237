"""Arguments that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

RESULTS = Path("results")

Out = Annotated[
    Path, typer.Option("--out", metavar="DIR", help="Holds the journal and a folder per run.")
]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON document on standard output.")]
SequenceName = Annotated[
    str, typer.Argument(metavar="SEQUENCE", help="A sequence file, or the name of a shipped one.")
]
StationName = Annotated[
    str,
    typer.Option("--station", metavar="STATION", help="A station file, or a shipped one's name."),
]
RunName = Annotated[str, typer.Argument(metavar="RUN", help="A run's name, or 'latest'.")]
Db = Annotated[
    str | None,
    typer.Option(
        "--db",
        metavar="URL",
        help="Read this central database. By default GUARDBAND_DB; 'none' reads the journal.",
    ),
]
Since = Annotated[str | None, typer.Option("--since", metavar="DATE", help="From this day on.")]
Until = Annotated[
    str | None, typer.Option("--until", metavar="DATE", help="Up to and including this day.")
]
