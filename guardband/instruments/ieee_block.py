"""IEEE 488.2 definite-length blocks: #, a count of digits, the length in those digits, the data."""

import re

from guardband.errors import BadReply

_HEADER = re.compile(rb"#([1-9])([0-9]{1,9})")


def block_span(reply: bytes) -> tuple[int, int] | None:
    """Where the data begin and end, if the reply opens with a block's header."""
    match = _HEADER.match(reply)
    if match is None or len(match[2]) < (digits := int(match[1])):
        return None
    return 2 + digits, 2 + digits + int(match[2][:digits])


def block_data(reply: bytes) -> bytes:
    """The data of a reply that is one block, as `adapter.read_bytes(-1)` gives it."""
    span = block_span(reply)
    if span is None or len(reply) < span[1] or reply[span[1] :].strip(b"\r\n"):
        raise BadReply(f"The reply is not one whole block of binary data: {reply[:30]!r}")
    return reply[span[0] : span[1]]
