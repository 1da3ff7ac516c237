"""Names of the files that reports are written to."""

import hashlib
import re
import unicodedata
from typing import Literal

from guardband.journal.database import REPORT as REPORT

_LONGEST_STEM = 40

Form = Literal["html", "pdf", "dcc"]
SUFFIXES: dict[Form, str] = {"html": ".html", "pdf": ".pdf", "dcc": ".xml"}


def page_name(prefix: str, text: str, suffix: str = ".html") -> str:
    """A file name that holds on every file system and differs for any two texts.

    The prefix keeps it clear of Windows' device names. Text that had to be changed, or that a
    file system might confuse with another by its case, gets a hash of the original.
    """
    if re.fullmatch(rf"[A-Z0-9-]{{1,{_LONGEST_STEM}}}", text):
        return f"{prefix}-{text}{suffix}"
    plain = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode("ascii")
    stem = "-".join(re.findall(r"[A-Za-z0-9]+", plain))[:_LONGEST_STEM]
    digest = hashlib.sha256(text.encode("utf-8", "backslashreplace")).hexdigest()[:12]
    return f"{prefix}-{stem}_{digest}{suffix}"
