"""When two names are one, and short names for what has none."""

import hashlib
import json
import unicodedata

_DASHES = str.maketrans(dict.fromkeys("‐‑‒–—−", "-"))


def key(name: str) -> str:
    """Letter case, spaces and the kind of dash make no new lot, model or serial number."""
    return "".join(unicodedata.normalize("NFKC", name).casefold().translate(_DASHES).split())


def digest(meaning: object) -> str:
    """Of anything fit for JSON. Stored digests rest on this: it must never change."""
    return hashlib.sha256(json.dumps(meaning, sort_keys=True).encode()).hexdigest()[:20]
