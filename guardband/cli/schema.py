from enum import StrEnum
from typing import Annotated

import typer


class Kind(StrEnum):
    STATION = "station"
    SEQUENCE = "sequence"
    RESULT = "result"


def command(kind: Annotated[Kind, typer.Argument(metavar="station|sequence|result")]) -> None:
    """Print the JSON Schema of a station file, a sequence file or a run's JSON."""
    import json
    from importlib.resources import files

    from guardband.cli.printing import print_json
    from guardband.plan.schemas import sequence_schema, station_schema
    from guardband.plugins import Plugins

    if kind is Kind.RESULT:
        print_json(json.loads((files("guardband.report") / "result.schema.json").read_bytes()))
    else:
        print_json((station_schema if kind is Kind.STATION else sequence_schema)(Plugins()))
