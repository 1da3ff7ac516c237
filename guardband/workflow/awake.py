"""Keeping the computer from going to sleep in the middle of a night."""

import logging
import warnings
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager


@contextmanager
def stay_awake(warn: Callable[[str], None]) -> Iterator[None]:
    with ExitStack() as held:
        try:
            from wakepy import keep

            logging.getLogger("wakepy").setLevel(logging.CRITICAL)
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                awake = held.enter_context(keep.running(on_fail="pass")).active
        except Exception:
            awake = False
        if not awake:
            warn("This computer cannot be kept awake from here. See that it does not go to sleep.")
        yield
