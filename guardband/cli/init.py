from pathlib import Path
from typing import Annotated

import typer


def command(
    folder: Annotated[Path, typer.Argument(metavar="FOLDER", help="Where to write them.")] = Path(),
) -> None:
    """Write a commented station and sequence to start from, with schemas for an editor."""
    import json

    from guardband.cli.printing import say
    from guardband.config.shipped import Kind, shipped
    from guardband.errors import InputError
    from guardband.plan.schemas import sequence_schema, station_schema
    from guardband.plugins import Plugins

    schemas: dict[Kind, object] = {
        "station": station_schema(Plugins()),
        "sequence": sequence_schema(Plugins()),
    }
    station, sequence = paths = [folder / f"{kind}.yaml" for kind in schemas]
    try:
        if taken := [str(path) for path in paths if path.exists()]:
            raise InputError(f"{' and '.join(taken)} would be overwritten", "Name another folder.")
        folder.mkdir(parents=True, exist_ok=True)
        for path, (kind, schema) in zip(paths, schemas.items(), strict=True):
            hint = f"# yaml-language-server: $schema={kind}.schema.json\n"
            path.write_bytes(hint.encode() + shipped(kind)["starter"].read_bytes())
            text = json.dumps(schema, indent=2) + "\n"
            path.with_suffix(".schema.json").write_text(text, encoding="utf-8")
    except OSError as error:
        raise InputError(f"{folder} cannot be written to: {error.strerror}") from None
    say(f"Wrote {station} and {sequence}, each with a schema for your editor. Try:")
    for verb in ("check", "run"):
        say(f"  guardband {verb} {sequence} --station {station}")
