"""The documents of the lot in hand. Each is made when it is asked for; no address names a file."""

import mimetypes
import threading
from collections.abc import Callable
from pathlib import Path
from typing import Any

from flask import Blueprint, Response, abort, request

from guardband.journal.journal import Journal
from guardband.report.dossier import Dossiers, Lot
from guardband.report.filenames import REPORT
from guardband.report.html import report_page
from guardband.web.inspection.board import Board
from guardband.workflow.documents import write_bundle, write_certificate, write_lot_report
from guardband.workflow.stores import all_benches

_PATIENCE = 5.0  # seconds to wait for the document before


def blueprint(board: Board, out: Path) -> Blueprint:
    documents = Blueprint("documents", __name__)
    one_at_a_time = threading.Lock()

    def sent(write: Callable[[Journal], Path]) -> Response:
        if not one_at_a_time.acquire(timeout=_PATIENCE):
            abort(503, "Another document is still being made. Try again when it has arrived.")
        try:
            with Journal(out, "append") as own, all_benches(own) as journal:
                path = write(journal)
            response = Response(path.read_bytes(), mimetype=mimetypes.guess_type(path.name)[0])
        finally:
            one_at_a_time.release()
        how = "inline" if path.suffix == ".html" else "attachment"
        response.headers.set("Content-Disposition", how, filename=path.name)
        return response

    def lot(journal: Journal) -> Lot:
        return Dossiers(journal).existing_lot(board.view.lot.name if board.view.lot else "")

    @documents.get("/lot.<any(html, pdf):form>")
    def lot_report(form: Any) -> Response:
        return sent(lambda journal: write_lot_report(journal, lot(journal), form))

    @documents.get("/bundle.zip")
    def bundle() -> Response:
        return sent(lambda journal: write_bundle(journal, lot(journal)))

    @documents.get("/<run>/certificate.<any(html, pdf, dcc):form>")
    def certificate(run: str, form: Any) -> Response:
        def write(journal: Journal) -> Path:
            unit = Dossiers(journal).at(run, request.args["position"])
            return write_certificate(journal, unit, form)

        return sent(write)

    @documents.get(f"/<run>/{REPORT}")  # where the lot report's links lead
    def report(run: str) -> str:
        with Journal(out) as own, all_benches(own) as journal:
            return "".join(report_page(journal, journal.run(run, brief=True)))

    return documents
