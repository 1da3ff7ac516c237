"""The read-only pages. Each is made from the journal; no address names a file."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from flask import Blueprint, Flask, Response, abort, current_app, request, url_for
from werkzeug.exceptions import HTTPException

from guardband.errors import GuardbandError, InputError
from guardband.journal.database import FILE_NAME
from guardband.journal.identity import key
from guardband.journal.journal import Journal
from guardband.journal.run import UnitSummary
from guardband.report.dossier import Dossiers
from guardband.report.html import report_page
from guardband.report.page import environment
from guardband.report.papers.certificate import certificate_page
from guardband.report.papers.lot import lot_page
from guardband.report.trends import quality_export
from guardband.report.trends.movement import movements
from guardband.report.trends.quality import Selection, quality, tally
from guardband.report.trends.search import day_range
from guardband.verdict import Verdict
from guardband.web.hosts import Hosts
from guardband.web.serve.live import look_at
from guardband.workflow.stores import central

_ROWS = 100
_MOST_CHECKS = 40
_RECENT = 500  # inspections in which to look for runs that are still going
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; style-src 'unsafe-inline'; img-src data:; "
    "script-src 'self'; connect-src 'self'; form-action 'self'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
    "Cache-Control": "no-store",
}

_templates = environment(Path(__file__).with_name("templates"))
_templates.globals.update(url_for=url_for, request=request)
pages = Blueprint("pages", __name__)


def create_app(out: Path, hosts: Hosts, db: str = "") -> Flask:
    """With `db`, all but the runs that are going in `out` come from that central database."""
    app = Flask(__name__)
    app.config.update(RESULTS=out, DB=db)
    app.register_blueprint(pages)

    @app.before_request
    def check_host() -> Response | None:
        if hosts.allow(request.headers.get("Host", "")):
            return None
        text = "This server does not answer to that name. Start it with --allow-host NAME.\n"
        return Response(text, 400, mimetype="text/plain")

    @app.after_request
    def add_headers(response: Response) -> Response:
        response.headers.update(_HEADERS)
        return response

    return app


def _render(template: str, **context: Any) -> str:
    return _templates.get_template(template).render(context)


@contextmanager
def _journal(run: str = "") -> Iterator[Journal]:
    """Opened for one request, so that no reader holds back the writer's checkpoints."""
    out, db = current_app.config["RESULTS"], current_app.config["DB"]
    if not db and not (out / FILE_NAME).is_file():
        abort(Response(_render("empty.html")))
    with central(db, out) if db and not (run and run in _going_here()) else Journal(out) as journal:
        yield journal


def _going_here() -> list[str]:
    """The server learns of a run only when it has ended."""
    out = current_app.config["RESULTS"]
    if not (out / FILE_NAME).is_file():
        return []
    with Journal(out) as journal:
        recent = journal.units(limit=_RECENT)
    return list(dict.fromkeys(unit.run for unit in recent if unit.status == "running"))


@pages.app_errorhandler(HTTPException)
def _refused(error: HTTPException) -> tuple[str, int]:
    return _render("problem.html", message=error.description), error.code or 500


@pages.app_errorhandler(GuardbandError)
def _failed(error: GuardbandError) -> tuple[str, int]:
    status = 404 if isinstance(error, InputError) else 503
    return _render("problem.html", message=str(error)), status


@pages.get("/")
def now() -> str:
    going = _going_here()
    with _journal(*going[:1]) as journal:
        recent = journal.units(limit=_RECENT)
        latest = [unit.run for unit in recent if unit.instrument][:1]
        shown = [look_at(journal, name) for name in dict.fromkeys([*going, *latest])]
    return _render("now.html", shown=shown, units=recent[:10])


@pages.get("/runs")
def runs() -> str:
    asked = {name: request.args.get(name, "") for name in ("serial", "lot", "since", "until")}
    try:
        since, until = day_range(asked["since"], asked["until"])
        verdict = Verdict(word) if (word := request.args.get("verdict")) else None
    except ValueError as error:
        abort(400, str(error))
    with _journal() as journal:
        serial, lot = asked["serial"] or None, asked["lot"] or None
        found = journal.units(serial, lot, since, until, verdict, _ROWS + 1)
        moved = movements(journal, found[:_ROWS]) if serial else []
    context = {"units": found[:_ROWS], "more": len(found) > _ROWS, "verdicts": list(Verdict)}
    return _render("runs.html", movements=[m for m in moved if m.steps[1:]], **context)


@pages.get("/runs/<name>")
def run(name: str) -> str:
    with _journal(name) as journal:
        shown = [look_at(journal, name)]
        return _render("now.html", shown=shown, units=[], alarm=journal.seal([name]).alarm)


@pages.get("/runs/<name>/report")
def report(name: str) -> str:
    with _journal(name) as journal:
        return "".join(report_page(journal, journal.run(name, brief=True)))


@pages.get("/runs/<name>/certificate")
def certificate(name: str) -> str:
    with _journal() as journal:
        return "".join(
            certificate_page(journal, Dossiers(journal).at(name, request.args["generator"]))
        )


@pages.get("/lots")
def lots() -> str:
    with _journal() as journal:
        newest: dict[str, UnitSummary] = {}
        for limit in (50 * _ROWS, None):
            found = journal.units(limit=limit)
            for unit in (unit for unit in found if unit.lot):
                newest.setdefault(key(unit.lot), unit)
            if len(newest) > _ROWS or len(found) != limit:
                break
        listed = [(unit, tally(journal, unit.lot)) for unit in list(newest.values())[:_ROWS]]
    return _render("lots.html", lots=listed, more=len(newest) > _ROWS)


@pages.get("/quality", endpoint="quality")
def quality_page() -> str:
    names = ("supplier", "model", "lot", "since", "until")
    asked: dict[str, Any] = {name: request.args.get(name, "") for name in names}
    try:
        day_range(asked["since"], asked["until"])
    except ValueError as error:
        abort(400, str(error))
    with _journal() as journal:
        found = quality(journal, Selection(**asked, simulated=bool(request.args.get("simulated"))))
    return _render("quality.html", quality=found, text=quality_export, most=(_ROWS, _MOST_CHECKS))


@pages.get("/lot")
def lot() -> str:
    with _journal() as journal:
        found = Dossiers(journal).existing_lot(request.args["name"])
        return "".join(lot_page(journal, found, lambda run: url_for(".report", name=run)))
