"""The pages on a socket."""

import socket
from collections.abc import Iterable
from pathlib import Path

from waitress.server import create_server

from guardband.errors import InputError
from guardband.web.hosts import Hosts
from guardband.web.serve.app import create_app


class Server:
    def __init__(
        self, out: Path, host: str, port: int, names: Iterable[str] = (), db: str = ""
    ) -> None:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        try:
            listener = socket.create_server((host, port), family=family)
        except (OSError, UnicodeError, TypeError) as error:
            raise InputError(
                f"cannot listen on {host}, port {port}: {getattr(error, 'strerror', error)}",
                "Choose another --port, or check --host.",
            ) from error
        name = socket.gethostname() if host in ("0.0.0.0", "::") else host
        self.url = f"http://{f'[{name}]' if ':' in name else name}:{listener.getsockname()[1]}/"
        app = create_app(out, Hosts(host, names), db)
        self._server = create_server(app, sockets=[listener], max_request_body_size=1024)

    def run(self) -> None:
        """Until Ctrl-C."""
        self._server.run()
