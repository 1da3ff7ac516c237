from contextlib import ExitStack

import pytest

from guardband.clock import Clock
from guardband.instruments.adapter import Connection
from guardband.instruments.link_options import LinkOptions


@pytest.fixture
def stack():
    with ExitStack() as held:
        yield held


@pytest.fixture
def link(stack):
    """Opens links, through pyvisa-py even where a vendor's VISA is installed, and closes them."""

    def call(resource, trace=None, needs=None, **keys):
        options = LinkOptions(**{"backend": "py", "timeout": 20, **keys})
        connection = Connection("unit", resource, options, Clock(), trace, needs)
        stack.callback(connection.close)
        return connection

    return call
