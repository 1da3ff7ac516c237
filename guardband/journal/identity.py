"""When two names are one, and short names for what has none."""

import hashlib
import json
import unicodedata
from functools import lru_cache

_DASHES = str.maketrans(dict.fromkeys("‐‑‒–—−", "-"))
_JSON = json.JSONEncoder(sort_keys=True)


@lru_cache(maxsize=256)
def key(name: str) -> str:
    """Letter case, spaces and the kind of dash make no new lot, model or serial number."""
    return "".join(unicodedata.normalize("NFKC", name).casefold().translate(_DASHES).split())


def digest(meaning: object) -> str:
    """Of anything fit for JSON. Stored digests rest on this: it must never change."""
    return hashlib.sha256(_JSON.encode(meaning).encode()).hexdigest()[:20]
