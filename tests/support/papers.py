"""Documents as their readers' programs see them."""

import io
import json
import re
import shutil
import subprocess
from dataclasses import replace
from pathlib import Path

import pytest

from guardband.journal.run import Inspection

HOSTILE = ("Žluťoučký <b>&µΩ", "../x")
TOLD = Inspection("L1", "The supplier", "Production", "QA inspector", 23.0, 0.45)


def told(**changes):
    return replace(TOLD, **changes)


def written(outcome):
    """The paths that a command printed."""
    assert outcome.code == 0, outcome.err
    found = re.findall(r"(?:Certificate|Lot report|Report|Bundle): (.+)", outcome.out)
    return [Path(path) for path in found]


def _data(pdf):
    return pdf if isinstance(pdf, bytes) else pdf.read_bytes()


def sheets(pdf):
    """The text of each page, as Poppler reads it."""
    if shutil.which("pdftotext") is None:
        pytest.skip("pdftotext is not installed")
    done = subprocess.run(["pdftotext", "-raw", "-", "-"], input=_data(pdf), capture_output=True)
    return [" ".join(sheet.split()) for sheet in done.stdout.decode().split("\f")[:-1]]


def attached(pdf):
    import pikepdf

    with pikepdf.open(io.BytesIO(_data(pdf))) as opened:
        (only,) = opened.attachments.values()
        return json.loads(only.get_file().read_bytes())
