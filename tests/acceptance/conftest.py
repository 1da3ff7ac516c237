import re
from pathlib import Path

import pytest
from support.journals import read_page
from support.runs import sequence, station

BY_THE_BOOK = sequence("name: Incoming\nwarm_up: 1 h", limits="spec")


class Desk:
    """An inspector at the command line, with one lot."""

    signed = ("--by", "QA lead", "--reason", "Agreed with the user")
    book = BY_THE_BOOK

    def __init__(self, cli, write):
        self.cli, self._write = cli, write

    def files(self, truth="", text=BY_THE_BOOK, bench=None):
        self._write("q.yaml", text)
        self._write("s.yaml", bench or station(gen1=truth))
        return "q.yaml", "--station", "s.yaml"

    def run(self, truth="", *more, text=BY_THE_BOOK, bench=None, lot="L-1"):
        files = self.files(truth, text, bench)
        return self.cli("run", *files, "--lot", lot, "--keep-going", "--json", *more)

    def units(self, lot="L-1"):
        return self.cli("lot", lot, "--json").json["units"]

    def unit(self, lot="L-1"):
        (only,) = self.units(lot)
        return only

    def state(self):
        """The outcome, and the codes that stand in its way."""
        unit = self.unit()
        return unit["outcome"], *dict.fromkeys(each["code"] for each in unit["departures"])

    def decide(self, choice="accept", *more, serial="S1"):
        return self.cli("decide", serial, choice, *more, *self.signed)

    def certificate(self, serial="S1", *more):
        outcome = self.cli("certificate", serial, *more)
        assert outcome.code == 0, outcome.err
        self.path = Path(re.search("Certificate: (.+)", outcome.out)[1])
        return read_page(self.path).text


@pytest.fixture
def desk(cli, write):
    return Desk(cli, write)
