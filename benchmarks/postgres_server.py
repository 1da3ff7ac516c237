"""A PostgreSQL server of our own on loopback, for the tests, the study and the benchmark."""

import os
import shutil
import signal
import socket
import subprocess
import tempfile
import time
from pathlib import Path

PASSWORD = "s3cret-w0rd"


def programs() -> Path | None:
    found = [
        *filter(None, [shutil.which("initdb")]),
        *Path("/usr/lib/postgresql").glob("*/bin/initdb"),
    ]
    return Path(found[-1]).resolve().parent if found and os.name == "posix" else None


class Postgres:
    def __init__(self, durable: bool = False) -> None:
        """Unless `durable`, it survives the death of its processes but not a power cut."""
        self._durable = durable
        self._folder = Path(tempfile.mkdtemp(prefix="guardband-postgres-"))
        # It refuses to run as root.
        self._as = {"user": "postgres"} if os.geteuid() == 0 else {}
        self._process = None
        with socket.create_server(("127.0.0.1", 0)) as free:
            self.port = free.getsockname()[1]

    def __enter__(self):
        (self._folder / "password").write_text(PASSWORD, encoding="ascii")
        if self._as:
            shutil.chown(self._folder, "postgres")
        options = "-D data -U qa -A scram-sha-256 --pwfile password -E UTF8 --no-locale --no-sync"
        command = [programs() / "initdb", *options.split()]
        subprocess.run(command, cwd=self._folder, check=True, capture_output=True, **self._as)
        self.start()
        return self

    def __exit__(self, *exception):
        self.kill()
        shutil.rmtree(self._folder)

    def url(self) -> str:
        return f"postgresql://qa:{PASSWORD}@127.0.0.1:{self.port}/postgres"

    def emptied(self) -> str:
        query(self.url(), "DROP SCHEMA IF EXISTS guardband, guardband_store CASCADE")
        return self.url()

    def start(self) -> None:
        import psycopg

        command = [programs() / "postgres", "-D", "data", "-h", "127.0.0.1", "-k", ""]
        command += ["-p", str(self.port), *([] if self._durable else ["-F"])]
        with (self._folder / "log").open("ab") as log:
            self._process = subprocess.Popen(command, cwd=self._folder, stderr=log, **self._as)
        for _ in range(3000):
            try:
                psycopg.connect(self.url()).close()
                return
            except psycopg.OperationalError:
                if self._process.poll() is not None:
                    break
                time.sleep(0.03)
        raise RuntimeError((self._folder / "log").read_text(encoding="utf-8"))

    def kill(self) -> None:
        """Every process of it ends at once and saves nothing. The next start is a recovery."""
        if self._process and self._process.poll() is None:
            self._process.send_signal(signal.SIGQUIT)
            self._process.wait()


def query(url: str, sql: str, *values):
    import psycopg

    with psycopg.connect(url, autocommit=True) as db:
        found = db.execute(sql, values or None)
        return found.fetchall() if found.description else []
