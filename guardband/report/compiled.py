"""Compiled templates, kept where Python keeps this package's bytecode, and on the same terms."""

import sys
from contextlib import suppress
from importlib.util import cache_from_source
from pathlib import Path

import jinja2
from jinja2.bccache import Bucket


class Compiled(jinja2.FileSystemBytecodeCache):
    """Jinja notices a changed template. A cache that fails only costs the time to compile."""

    def __init__(self, set_up_in: str) -> None:
        """What a template compiles to also depends on the file that sets up its environment."""
        folder, changed = Path(cache_from_source(set_up_in)).parent, Path(set_up_in).stat().st_mtime
        name = f"%s.{sys.implementation.cache_tag}.{jinja2.__version__}.{changed:.0f}.jinja"
        super().__init__(str(folder), name)

    def load_bytecode(self, bucket: Bucket) -> None:
        with suppress(Exception):
            super().load_bytecode(bucket)

    def dump_bytecode(self, bucket: Bucket) -> None:
        if not sys.dont_write_bytecode:
            with suppress(OSError):
                super().dump_bytecode(bucket)
