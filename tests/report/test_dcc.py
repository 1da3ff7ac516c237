"""The Digital Calibration Certificate, against its published schema and Schematron."""

from importlib.metadata import distribution

import pytest
from dcclib.validation import SchematronValidator
from dsi_unit import DsiUnit
from lxml import etree
from support.journals import BAD, BORDERLINE, GOOD, Recording, amend, inspect, point, result
from support.papers import HOSTILE, told, written

from guardband.errors import Notice, departure
from guardband.journal.run import Inspection, Laboratory
from guardband.verdict import Limits

NAMES = {"dcc": "https://ptb.de/dcc", "si": "https://ptb.de/si"}
pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning:dsi_unit")

OVERALL = "//dcc:statement/dcc:conformity"
EACH = "//dcc:metaData/dcc:conformity"


@pytest.fixture(scope="module")
def validators():
    xsd = distribution("dcclib").locate_file("dcclib/validation/schema/dcc/v3.3.0.xsd")
    parser = etree.XMLParser(no_network=True, resolve_entities=False)
    return etree.XMLSchema(etree.parse(xsd, parser)), SchematronValidator.for_dcc()


@pytest.fixture
def dcc(cli, validators):
    """Makes one, validates it, and returns a function from an XPath to the texts there."""

    def make(serial="S-1", more=("--country", "de")):
        outcome = cli("certificate", serial, "--format", "dcc", *more)
        (path,) = written(outcome)
        schema, schematron = validators
        schema.assertValid(tree := etree.parse(path))
        found = schematron.validate_file(path)
        reports = found.failed_assertions + found.successful_reports
        complaints = [each.text for each in reports if each.role != "information"]
        assert all("country code" in each and not more for each in complaints)

        def texts(xpath):
            return [each.text for each in tree.xpath(xpath, namespaces=NAMES)]

        assert [unit for unit in texts("//si:unit") if not DsiUnit(unit).valid] == []
        texts.all, texts.warnings = " ".join(texts("//dcc:content")), outcome.err
        return texts

    return make


def figures(texts, kind, tag="value"):
    return [float(x) for x in texts(f"//dcc:quantity[@refType='basic_{kind}']/si:real//si:{tag}")]


def test_it_holds_the_results_with_their_uncertainties_and_limits(dcc, out):
    lab = Laboratory("Receiving lab", "1 Works Road", country="CZ")
    inspect(out, GOOD, inspection=told(received="2026-05-30"), laboratory=lab)
    texts = dcc(more=())
    assert figures(texts, "nominalValue") == [1e3, 20e6]
    assert figures(texts, "measurementError") == [GOOD] * 2
    assert figures(texts, "measurementError", "valueExpandedMU") == [0.232e-6] * 2
    assert figures(texts, "measurementError", "coverageProbability") == [0.9545] * 2
    assert figures(texts, "toleranceLimitLower") == [-20e-6] * 2
    assert figures(texts, "acceptanceLimitUpper") == pytest.approx([19.768e-6] * 2)
    assert (texts(OVERALL), texts(EACH)) == (["pass"], ["pass", "pass"])
    assert texts("//dcc:countryCodeISO3166_1 | //dcc:receiptDate") == ["CZ", "2026-05-30"]
    assert texts("//dcc:identification/dcc:value") == ["S-1", "L1", "CNT-7"]
    assert texts("//dcc:influenceCondition//si:value") == ["23.0", "0.45"]
    assert texts("//dcc:traceable | //dcc:mainSigner | //dcc:cryptElectronicSeal") == []
    assert ("SIMULATED" in texts.all, texts.warnings) == (False, "")


@pytest.mark.parametrize(
    ("values", "decision", "overall", "each"),
    [
        ([BAD], "", ["fail"], ["fail"] * 2),
        ([BORDERLINE], "", [], []),
        ([BORDERLINE], "accept", [], []),
        ([BORDERLINE], "reject", [], []),
        ([BAD, GOOD], "", [], []),
        ([GOOD, BAD], "", ["fail"], ["fail"] * 2),
    ],
)
def test_only_measurements_conform(dcc, out, values, decision, overall, each):
    name = [inspect(out, value, lot="L1") for value in values][-1]
    if decision:
        amend(out, name, "decision", decision)
    texts = dcc()
    assert (texts(OVERALL), texts(EACH)) == (overall, each)
    assert set(figures(texts, "measurementError")) >= set(values) - {GOOD}
    assert ("by Quality manager" in texts.all) == bool(decision)


def test_a_pass_with_an_open_departure_states_no_conformity(dcc, out):
    cold = departure("not_warm", "It was cold.", "Raise 'warm_up'.")
    with Recording(out) as run:
        run.measure(point(), result(GOOD, warnings=(cold,)))
        run.end()
    texts = dcc()
    assert (texts(OVERALL), texts(EACH)) == ([], [])
    assert ("It was cold." in texts.all, "Raise" in texts.all) == (True, False)


def test_every_kind_of_result_has_a_valid_form(dcc, out):
    units = ("Hz", "Vpp", "dB", "1/s", "V/s", "1/°C", "ohm", "°C", "rpm", "")
    kinds = [result(1e-6, unit=unit, limits=Limits(max=2e-5)) for unit in units]
    kinds += [result(GOOD, interval=(-11e-6, -10e-6)), result(GOOD, coverage=None)]
    kinds += [result(GOOD, upper_bound=3e-6)]
    kinds += point().errors((Notice("no_signal", "No signal.\x00"),))
    with Recording(out, inspection=Inspection()) as run:
        for n, kind in enumerate(kinds, 1):
            run.measure(point(n * 1e3), kind)
        run.end()
    texts = dcc(more=())
    assert texts("//dcc:quantity[@refType='basic_measurementError']/si:real/si:unit")[:6] == [
        r"\hertz", r"\volt", r"\decibel", r"\second\tothe{-1}", r"\volt\second\tothe{-1}",
        r"\kelvin\tothe{-1}",
    ]  # fmt: skip
    assert texts("//si:intervalMin | //si:standardMU/*") == ["-1.1e-05", "1.16e-07"]
    assert "at most 3e-06" in texts("//dcc:noQuantity/dcc:content")
    assert "peak to peak" in texts.all
    assert "1e-06 rpm" in texts("//dcc:noQuantity/dcc:content")
    assert texts("//dcc:countryCodeISO3166_1 | //dcc:influenceCondition//si:value") == ["ZZ"]
    assert "not recorded: the country (--country)" in texts.warnings


@pytest.mark.parametrize("name", HOSTILE)
def test_hostile_names_stay_text_and_a_simulation_says_so(dcc, out, name):
    inspect(out, GOOD, name, lot=name, simulated=True)
    texts = dcc(name)
    assert texts("//dcc:item//dcc:value") == [name, name]
    for place in ("uniqueIdentifier", "item/dcc:name/*", "statement[1]//dcc:content"):
        assert "SIMULATED" in texts(f"//dcc:{place}")[0]


def test_a_later_issue_names_the_one_that_it_replaces_even_if_nothing_counts(cli, dcc, out):
    name = inspect(out, GOOD)
    assert dcc()("//dcc:uniqueIdentifier") == [f"{name}-1/1"]
    amend(out, name, "set_aside", "")
    texts = dcc()
    found = texts("//dcc:uniqueIdentifier | //dcc:replacedUniqueIdentifier")
    assert (found, texts(OVERALL), texts(EACH)) == ([f"{name}-1/2", f"{name}-1/1"], [], [])
    assert cli("certificate", "S-1", "--format", "dcc", "--country", "Germany").code == 2
