from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from guardband.cli.options import RESULTS, Db, Json, Out, RunName
from guardband.errors import InputError


class Format(StrEnum):
    HTML = "html"
    PDF = "pdf"
    JSON = "json"
    CSV = "csv"
    JUNIT = "junit"


def command(
    run: RunName = "latest",
    form: Annotated[
        Format | None,
        typer.Option(
            "--format",
            case_sensitive=False,
            help="html (the default) and pdf go into the run's folder, others to standard output.",
        ),
    ] = None,
    readings: Annotated[
        bool, typer.Option("--readings", help="With csv: one row per raw reading.")
    ] = False,
    traces: Annotated[
        bool, typer.Option("--traces", help="Write each trace as a CSV file, into a folder.")
    ] = False,
    decimal_comma: Annotated[
        bool, typer.Option("--decimal-comma", help="With csv: semicolons and decimal commas.")
    ] = False,
    to: Annotated[
        Path | None, typer.Option("--to", metavar="FILE", help="Write this file instead.")
    ] = None,
    out: Out = RESULTS,
    as_json: Json = False,
    db: Db = None,
) -> None:
    """Make a run's report again from the journal, or export it."""
    from guardband.cli.printing import say, warn_of_outputs
    from guardband.report.exports.export import json_text, run_document
    from guardband.report.exports.junit import junit_xml
    from guardband.report.exports.spreadsheet import reading_rows, result_rows, write_csv
    from guardband.report.filenames import REPORT
    from guardband.report.files import require_place, text_file, write_bytes
    from guardband.report.html import report_page, report_pdf
    from guardband.report.traces import write_traces
    from guardband.report.wording import incomplete_text
    from guardband.workflow.stores import open_records

    require_place(to)
    if traces:
        if readings or as_json or form not in (None, Format.CSV):
            raise InputError("--traces writes CSV files of their own", "Give it alone, or --to.")
        with open_records(out, db) as journal:
            record = journal.run(journal.find(run), brief=True)
            folder = to or journal.folder(record.name) / "traces"
            write_traces(journal, record, folder, decimal_comma)
        say(f"Traces: {folder}")
        return
    if as_json and form not in (None, Format.JSON):
        raise InputError(f"--json and --format {form} contradict each other", "Give one of them.")
    form = Format.JSON if as_json else form or Format.HTML
    if (readings or decimal_comma) and form is not Format.CSV:
        raise InputError("--readings and --decimal-comma are for CSV", "Add --format csv.")
    with open_records(out, db) as journal:
        record = journal.run(journal.find(run), brief=form is Format.HTML)
        path, alarm = to, journal.seal([record.name]).alarm
        if path is None and form in (Format.HTML, Format.PDF):
            path = (journal.folder(record.name) / REPORT).with_suffix(f".{form}")
        if path is not None and form is Format.PDF:
            write_bytes(path, report_pdf(journal, record))
        else:
            with text_file(path) as file:
                if form is Format.HTML:
                    file.writelines(report_page(journal, record))
                elif form is Format.JSON:
                    file.write(f"{json_text(run_document(journal, record))}\n")
                elif form is Format.JUNIT:
                    file.write(junit_xml(record, alarm))
                else:
                    rows = reading_rows(journal, record) if readings else result_rows(record)
                    write_csv(file, rows, decimal_comma)
    if path is not None:
        say(f"Report: {path}")
    if alarm:
        say(f"warning: {alarm}", "yellow", stderr=True)
    if not record.complete:
        say(f"warning: {incomplete_text(record)}", "yellow", stderr=True)
    warn_of_outputs(record)
