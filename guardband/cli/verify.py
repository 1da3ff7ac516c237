from typing import Annotated

import typer

from guardband.cli.options import RESULTS, Json, Out

_MOST_FINDINGS = 10


def command(
    against: Annotated[
        list[str] | None,
        typer.Option(
            "--against",
            "--seal",
            metavar="SEAL|FILE",
            help="A seal that was kept elsewhere, or a document that carries one. Repeatable.",
        ),
    ] = None,
    out: Out = RESULTS,
    db: Annotated[
        str, typer.Option("--db", metavar="URL", help="Check this central database instead.")
    ] = "",
    as_json: Json = False,
) -> None:
    """Check that no record was changed, removed or inserted. Exit code 1 if one was."""
    from guardband.cli.printing import print_json, say
    from guardband.report.exports.export import FORMAT
    from guardband.report.wording import count_text
    from guardband.workflow.seal_files import seals_in
    from guardband.workflow.stores import central_url
    from guardband.workflow.verification import verify_central, verify_journal

    kept = [seal for given in against or () for seal in seals_in(given)]
    url = central_url(db)
    found = verify_central(url, kept) if url else verify_journal(out, kept)
    if as_json:
        print_json({"format": FORMAT, "whole": not found.findings, **vars(found)})
    else:
        for line in found.findings[:_MOST_FINDINGS]:
            say(line, "red")
        if more := found.findings[_MOST_FINDINGS:]:
            say(f"... and {len(more):,} more, which --json lists.")
        for line in found.remarks:
            say(line)
        if found.findings:
            say("BROKEN: the records are not as they were sealed.", "bold red")
        else:
            for seal in found.seals:
                say(f"Latest seal: {seal}")
            say(f"Whole: {count_text(found.records, 'sealed record')}, unchanged.", "green")
    raise typer.Exit(bool(found.findings))
