"""A run's listeners, each in a thread of its own, so that none can hold up the bench."""

import threading
import time
from collections import deque
from collections.abc import Iterable, Iterator

from guardband.journal.events import Event, Listener, Progress
from guardband.plugins import describe

_GRACE = 2.0  # real seconds that listeners get to catch up, before a prompt and at the end
_MOST_BEHIND = 10_000
_GATHER = 0.05  # real seconds: waking a thread for each event costs the bench more than the event


class _Queue(threading.Thread):
    def __init__(self, listener: Listener) -> None:
        super().__init__(name=getattr(listener, "__name__", type(listener).__name__), daemon=True)
        self._listener = listener
        self._events: deque[Event | None] = deque()  # the first is being heard; None is the end
        self._lock = threading.Lock()
        self._changed = threading.Condition(self._lock)
        self.problem = ""
        self.reported = self.stuck = self._gathering = False
        self.start()

    def put(self, event: Event | None) -> None:
        with self._lock:
            events = self._events
            behind = len(events) > 1 and not self._gathering
            if behind and isinstance(event, Progress) and isinstance(events[-1], Progress):
                events.pop()
            if len(events) >= _MOST_BEHIND:
                del events[1]
                self.problem = self.problem or "does not keep up, and has missed events"
            events.append(event)
            if not self._gathering:
                self._changed.notify_all()

    def run(self) -> None:
        while True:
            with self._lock:
                if not self._events:
                    self._gathering = True
                    self._changed.wait(_GATHER)
                    self._gathering = False
                    self._changed.wait_for(lambda: self._events)
                event = self._events[0]
            if event is None:
                return
            try:
                self._listener(event)
            except BaseException as error:
                self.problem = self.problem or f"failed: {describe(error)}"
            with self._lock:
                self._events.popleft()
                if not self._events:
                    self.stuck = False
                    self._changed.notify_all()

    def catch_up(self, deadline: float) -> None:
        with self._lock:
            self._changed.notify_all()
            wait = 0.0 if self.stuck else deadline - time.monotonic()
            if not self._changed.wait_for(lambda: not self._events, wait):
                self.stuck = True
                self.problem = self.problem or "does not keep up, and was not waited for"


class Listeners:
    def __init__(self, listeners: Iterable[Listener]) -> None:
        self._queues = [_Queue(listener) for listener in listeners]

    def tell(self, event: Event) -> None:
        for queue in self._queues:
            queue.put(event)

    def problems(self) -> Iterator[str]:
        """The first of each listener, once."""
        for queue in self._queues:
            if queue.problem and not queue.reported:
                queue.reported = True
                yield f"The listener '{queue.name}' {queue.problem}."

    def catch_up(self) -> None:
        deadline = time.monotonic() + _GRACE
        for queue in self._queues:
            queue.catch_up(deadline)

    def close(self) -> None:
        self.catch_up()
        for queue in self._queues:
            queue.put(None)
