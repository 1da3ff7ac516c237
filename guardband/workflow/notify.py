"""A message when a run ends or is in trouble. An address may hold a secret, so none is shown."""

import logging
import threading
import time
from collections.abc import Callable, Sequence

from guardband.journal.events import Ended, Event, Fault, GaveUp, PowerCut
from guardband.report.wording import verdict_word

_TROUBLE_INTERVAL = 900.0  # a bad night must not send a message a minute
_PATIENCE = 15.0


class Notifier:
    """A listener. Each message has a thread, so that a slow one does not keep back the next."""

    def __init__(self, addresses: Sequence[str], title: str, run: str, simulated: bool) -> None:
        self.problems: list[str] = []
        self._title, self._run, self._mark = title, run, " (simulated)" * simulated
        self._send = self._service(addresses)
        self._threads: list[threading.Thread] = []
        self._last_trouble = -_TROUBLE_INTERVAL
        self._delivered = 0

    def _service(self, addresses: Sequence[str]) -> Callable[[str, str], object] | None:
        try:
            import apprise
        except ImportError:
            self.problems.append("No messages will be sent: install guardband's extra 'notify'.")
            return None
        logging.getLogger("apprise").disabled = True  # its log lines quote the address
        service = apprise.Apprise()
        for number, address in enumerate(addresses, 1):
            try:
                usable = service.add(address)
            except Exception:
                usable = False
            if not usable:
                self.problems.append(
                    f"Notification address {number} is not one that Apprise knows."
                )
        return (lambda title, body: service.notify(title=title, body=body)) if service else None

    def __call__(self, event: Event) -> None:
        if isinstance(event, Ended):
            self._post(f"{self._title}: {verdict_word(event.verdict)}{self._mark}", event.message)
        elif (
            isinstance(event, Fault | GaveUp | PowerCut)
            and time.monotonic() - self._last_trouble >= _TROUBLE_INTERVAL
        ):
            self._last_trouble = time.monotonic()
            self._post(f"{self._title}: in trouble", f"Run {self._run}. {event.message}")

    def _post(self, title: str, body: str) -> None:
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

    def all_delivered(self) -> bool:
        deadline = time.monotonic() + _PATIENCE
        for thread in self._threads:
            thread.join(max(0.0, deadline - time.monotonic()))
        return self._delivered == len(self._threads)
