"""`inspect --web` on a socket. It switches instruments, so only its own page may command it."""

import secrets
import socket
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from flask import Flask, Response, redirect, request
from waitress import wasyncore
from waitress.server import create_server
from werkzeug.exceptions import HTTPException

from guardband.errors import GuardbandError, InputError
from guardband.journal.identity import key
from guardband.report.page import environment
from guardband.report.papers import pdf
from guardband.web.hosts import Hosts
from guardband.web.inspection import downloads
from guardband.web.inspection.board import Board

_HOST = "127.0.0.1"
_LARGEST_FORM = 200_000  # bytes
_LAST_LOOK = 1.0  # seconds for open pages to learn that it has ended
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; style-src 'self' 'unsafe-inline'; "
    "img-src data:; script-src 'self'; connect-src 'self'; form-action 'self'; "
    "base-uri 'none'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",  # under no-referrer, a form's origin would be "null"
    "Cache-Control": "no-store",
}
_templates = environment(Path(__file__).with_name("templates"))


def create_app(board: Board, out: Path, secret: str) -> Flask:
    home = f"/{secret}/"
    app = Flask(__name__, static_url_path=f"{home}static")
    app.register_blueprint(downloads.blueprint(board, out), url_prefix=f"{home}documents")

    def page(template: str = "page", **context: Any) -> str:
        shared = {"view": board.view, "home": home, "key": key, "pdf": pdf.available()}
        return _templates.get_template(f"inspect/{template}.html").render(shared | context)

    @app.before_request
    def admit() -> Response | None:
        given = request.path.split("/")[1].encode(errors="replace")
        if not secrets.compare_digest(given, secret.encode()):
            return _refusal("Open the whole address that 'guardband inspect --web' printed.")
        if not (Hosts().allow(request.headers.get("Host", "")) and _from_own_page(home)):
            return _refusal("This request does not come from the inspection's own page.")
        return None

    @app.after_request
    def add_headers(response: Response) -> Response:
        response.headers.update(_HEADERS)
        return response

    @app.get(home)
    def show() -> str:
        return page()

    def acted(done: bool, otherwise: str) -> Any:
        return redirect(home, 303) if done else (page(too_late=otherwise), 409)

    @app.post(f"{home}answer")
    def answer() -> Any:
        done = board.answer(request.form.get("prompt", ""), request.form.to_dict())
        return acted(done, "That had been answered already, so this answer was not taken.")

    @app.post(f"{home}stop")
    def stop() -> Any:
        return acted(board.stop(request.form.get("run", "")), "That run had ended already.")

    @app.errorhandler(GuardbandError)
    def failed(error: GuardbandError) -> tuple[str, int]:
        return page("problem", message=str(error)), 404 if isinstance(error, InputError) else 503

    @app.errorhandler(HTTPException)
    def refused(error: HTTPException) -> tuple[str, int]:
        return page("problem", message=error.description), error.code or 500

    return app


def _from_own_page(home: str) -> bool:
    """A browser names the origin of every POST. A link from elsewhere may lead only to the page."""
    origin, own = request.headers.get("Origin"), f"http://{request.headers['Host']}"
    if request.method not in ("GET", "HEAD") or origin is not None:
        return origin == own
    site = request.headers.get("Sec-Fetch-Site", "none")
    return site in ("same-origin", "none") or request.path in (home, home.rstrip("/"))


def _refusal(text: str) -> Response:
    return Response(f"{text}\n", 403, mimetype="text/plain")


@contextmanager
def serving(board: Board, out: Path, port: int) -> Iterator[str]:
    """In threads of its own, which leaves the signals to the run. Yields the address."""
    try:
        listener = socket.create_server((_HOST, port))
    except OSError as error:
        cause = f"cannot listen on port {port}: {error.strerror}"
        raise InputError(cause, "Choose another --port, or leave it out.") from error
    secret = secrets.token_hex(16)
    channels: dict[int, Any] = {}
    server: Any = create_server(
        create_app(board, out, secret),
        channels,
        sockets=[listener],
        threads=8,  # a bundle in the making must not hold up the stop button
        max_request_body_size=_LARGEST_FORM,
    )
    thread = threading.Thread(target=server.run, name="web", daemon=True)
    thread.start()
    try:
        yield f"http://{_HOST}:{listener.getsockname()[1]}/{secret}/"
    except GuardbandError as error:
        board.show(problem=f"{str(error)[:1].upper()}{str(error)[1:]}")
        raise
    finally:
        board.show(ended=True)
        time.sleep(_LAST_LOOK)
        server.task_dispatcher.shutdown(timeout=_LAST_LOOK)
        server.trigger.pull_trigger(lambda: wasyncore.close_all(channels))
        thread.join(_LAST_LOOK)
