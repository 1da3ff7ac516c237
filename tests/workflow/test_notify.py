import json
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
from support.runs import fault, run, sequence, station

SECRET = "s3cr3t-t0ken"


@pytest.fixture
def service(monkeypatch):
    monkeypatch.setenv("NO_PROXY", "127.0.0.1")

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            server.messages.append(json.loads(self.rfile.read(int(self.headers["Content-Length"]))))
            self.send_response(server.status)
            self.end_headers()

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        server.messages, server.status = [], 200
        server.address = f"json://127.0.0.1:{server.server_port}/{SECRET}"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.shutdown()


def test_trouble_is_told_once_and_the_end_always(tmp_path, service):
    bench = station(gen1=f"offset: 35 ppm, {fault('no_signal', 5, 30)}")
    outcome = run(tmp_path, sequence(), bench, notify=(service.address,))
    assert outcome.codes.count("fault") > 1
    messages = {message["title"]: message["message"] for message in service.messages}
    assert len(service.messages) == 2
    assert "no signal" in messages["sequence: in trouble"]
    assert outcome.run.name in messages["sequence: FAIL (simulated)"]


def test_a_run_that_cannot_start_is_told(tmp_path, service):
    run(tmp_path, sequence(), station(gen1="dead: yes"), notify=(service.address,))
    assert "no signal" in service.messages[0]["message"]


def test_a_failing_service_harms_nothing_and_its_address_stays_secret(
    cli, write, service, tmp_path, monkeypatch
):
    service.status = 500
    monkeypatch.setenv("GUARDBAND_NOTIFY", f"{service.address} nonsense-{SECRET}")
    write("q.yaml", sequence())
    write("s.yaml", station())
    outcome = cli("run", "q.yaml", "--station", "s.yaml")
    assert outcome.code == 0
    assert service.messages
    assert "could not be delivered" in outcome.err
    assert "address 2" in outcome.err
    stored = b"".join(path.read_bytes() for path in tmp_path.rglob("*") if path.is_file())
    assert SECRET not in outcome.out + outcome.err + stored.decode("latin-1")
