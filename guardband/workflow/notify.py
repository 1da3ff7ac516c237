"""A message when a run ends or is in trouble. An address may hold a secret, so none is shown."""

import logging
import threading
import time
from collections.abc import Callable, Sequence

_TROUBLE_INTERVAL = 900.0  # a bad night must not send a message a minute
_PATIENCE = 15.0


class Notifier:
    """Sends in the background, so that a slow or broken service never holds up the bench."""

    def __init__(self, addresses: Sequence[str], warn: Callable[[str], None]) -> None:
        self._warn = warn
        self._send = self._service(addresses) if addresses else None
        self._threads: list[threading.Thread] = []
        self._last_trouble = -_TROUBLE_INTERVAL
        self._delivered = 0

    def _service(self, addresses: Sequence[str]) -> Callable[[str, str], object] | None:
        try:
            import apprise
        except ImportError:
            self._warn("No messages will be sent: install guardband's extra 'notify'.")
            return None
        logging.getLogger("apprise").disabled = True  # its log lines quote the address
        service = apprise.Apprise()
        for number, address in enumerate(addresses, 1):
            try:
                usable = service.add(address)
            except Exception:
                usable = False
            if not usable:
                self._warn(f"Notification address {number} is not one that Apprise knows.")
        return (lambda title, body: service.notify(title=title, body=body)) if service else None

    def trouble(self, title: str, body: str) -> None:
        if time.monotonic() - self._last_trouble >= _TROUBLE_INTERVAL:
            self._last_trouble = time.monotonic()
            self.send(title, body)

    def send(self, title: str, body: str) -> None:
        if self._send is not None:
            thread = threading.Thread(target=self._deliver, args=(title, body), daemon=True)
            self._threads.append(thread)
            thread.start()

    def _deliver(self, title: str, body: str) -> None:
        try:
            delivered = self._send is not None and self._send(title, body)
        except Exception:
            delivered = False
        self._delivered += bool(delivered)

    def close(self) -> None:
        deadline = time.monotonic() + _PATIENCE
        for thread in self._threads:
            thread.join(max(0.0, deadline - time.monotonic()))
        if self._delivered < len(self._threads):
            self._warn("A notification could not be delivered.")
