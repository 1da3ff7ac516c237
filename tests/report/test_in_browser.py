"""The pages as Chromium shows and prints them."""

import re

import pytest
from support.browser import PHONE, chromium, overflow, printed_pages, tab
from support.journals import AWKWARD, BAD, BORDERLINE, GOOD, Recording, point, result

from guardband.journal.journal import Journal
from guardband.journal.run import Laboratory
from guardband.report.dossier import Dossiers
from guardband.report.html import write_report
from guardband.workflow.documents import write_certificate, write_lot_report

SCRIPT = AWKWARD[0]
LOT = 'Žluť "1" </style>\\'
LOGO = (
    "data:image/svg+xml,<svg xmlns='http://www.w3.org/2000/svg' width='90' height='30' "
    "onload='alert(1)'><circle r='9'/></svg>"
)
KINDS = ("report", "certificate", "lot")


@pytest.fixture(scope="module")
def browser():
    with chromium() as found:
        yield found


@pytest.fixture(scope="module")
def urls(tmp_path_factory):
    out = tmp_path_factory.mktemp("results")
    serials = {"gen1": SCRIPT, "gen2": "W" * 60}
    with Recording(
        out, serials, LOT, simulated=True, laboratory=Laboratory("Lab", "", LOGO)
    ) as run:
        for generator in serials:
            for frequency, value in ((30.0, GOOD), (1e3, BORDERLINE), (20e6, BAD)):
                values = [frequency + n % 7 * 1e-3 for n in range(40)]
                run.measure(point(frequency, generator), result(value), values=values)
        run.end()
    with Journal(out, "append") as journal:
        paths = (
            write_report(journal, run.name),
            write_certificate(journal, Dossiers(journal).at(run.name, "gen1")),
            write_lot_report(journal, Dossiers(journal).lot(LOT)),
        )
    return {kind: path.as_uri() for kind, path in zip(KINDS, paths, strict=True)}


@pytest.fixture
def page(browser):
    with tab(browser) as opened:
        yield opened


@pytest.mark.parametrize("kind", KINDS)
def test_a_page_needs_nothing_but_itself_and_fits_a_phone(page, urls, kind):
    page.goto(urls[kind])
    assert [url for url in page.requests if not url.startswith("data:")] == [urls[kind]]
    assert SCRIPT in page.inner_text("main")
    assert page.evaluate("document.images[0].naturalWidth") == 90
    assert overflow(page) <= 0
    page.set_viewport_size(PHONE)
    assert overflow(page) <= 0
    assert page.locator(".gauge").first.bounding_box()["width"] > 80
    page.evaluate("scrollTo(0, document.body.scrollHeight)")
    assert page.locator(".simulated").bounding_box()["y"] == pytest.approx(0, abs=1)


def test_a_result_keeps_to_a_few_lines_on_a_phone(page, urls):
    page.set_viewport_size(PHONE)
    page.goto(urls["report"])
    assert page.locator(".results tbody tr").first.bounding_box()["height"] < 100


def test_the_verdicts_are_on_the_first_screen_and_the_readings_fill_their_frame(page, urls):
    page.goto(urls["report"])
    assert page.locator(".card").last.bounding_box()["y"] < 400
    frame = page.locator(".frame").first.bounding_box()
    drawn = page.locator(".frame .line").first.bounding_box()
    assert 0.9 < drawn["width"] / frame["width"] < 1.01
    assert 0.7 < drawn["height"] / frame["height"] < 1.01


@pytest.mark.parametrize("kind", KINDS)
def test_every_printed_page_is_a4_numbered_and_marked_simulated(page, urls, kind):
    page.goto(urls[kind])
    pdf, sheets = printed_pages(page)
    sizes = re.findall(rb"/MediaBox \[0 0 ([\d.]+) ([\d.]+)\]", pdf)
    assert {(round(float(w)), round(float(h))) for w, h in sizes} == {(595, 842)}
    assert len(sheets) >= (3 if kind == "report" else 1)
    for number, text in enumerate(sheets, 1):
        assert "SIMULATED – not a measurement" in text
        assert f"Page {number} of {len(sheets)}" in text
        assert (f"Lot report {LOT}" if kind == "lot" else f"{kind} 20260601-120000") in text
    assert "End of" in sheets[-1]
    page.emulate_media(media="print")
    page.set_viewport_size({"width": 680, "height": 1000})  # A4 less its margins
    assert overflow(page) <= 0
