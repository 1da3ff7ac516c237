"""A page as PDF/A-3, with its JSON attached. Nothing is loaded from outside the page."""

import io
import re
from base64 import b64decode, b64encode
from collections.abc import Iterable
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from threading import Lock

from guardband.errors import InputError
from guardband.report.exports.export import Json, json_text

# A computer without fonts would print blank pages, so the extra brings its own.
_FONTS = {
    "Roboto": "",
    "RobotoBold": "font-weight: bold",
    "RobotoItalic": "font-style: italic",
}
_FACES = "".join(
    f"@font-face {{ font-family: Paper; src: url(font:{name}); {style} }}"
    for name, style in _FONTS.items()
)
# Substituted glyphs lose their meaning: a search would not find a serial number with a 6 in it.
_PLAIN = "font-variant: normal !important; font-variant-ligatures: none !important"
_STYLE = f"{_FACES} * {{ {_PLAIN}; letter-spacing: normal !important }} @page {{ {_PLAIN} }}"
_PICTURE = re.compile(r'<img src="data:image/(?:png|jpeg);base64,([^"]*)"[^>]*>')
_BEYOND_ASCII = re.compile(r"[^\x00-\x7f\s]")
_engine = Lock()  # it keeps its fonts in caches that threads share


def available() -> bool:
    return all(map(find_spec, ("plutoprint", "pikepdf", "fontTools", "font_roboto")))


def require() -> None:
    if not available():
        raise InputError(
            "PDF needs guardband's extra 'pdf'",
            'Run: pip install plutoprint "pikepdf[pdfa]" font-roboto',
        )


def to_pdf(page: Iterable[str], attachment: str, document: Json) -> bytes:
    require()
    import pikepdf
    from pikepdf import pdfa

    html = "".join(page).encode("utf-8", "replace").decode()
    html = _PICTURE.sub(_printable, html)
    printed = _printed(_BEYOND_ASCII.sub(lambda found: _legible(found[0]), html))
    data, saved = json_text(document).encode(), io.BytesIO()

    def with_attachment() -> pikepdf.Pdf:
        pdf = pikepdf.open(io.BytesIO(printed))
        pdf.attachments[attachment] = pikepdf.AttachedFileSpec(
            pdf, data, filename=attachment, mime_type="application/json"
        )
        return pdf

    try:
        with with_attachment() as pdf:
            for font in pdf.objects:
                if isinstance(font, pikepdf.Dictionary) and font.get("/Subtype") == "/CIDFontType2":
                    font.CIDToGIDMap = pikepdf.Name.Identity  # PDF/A wants the default said
            pdfa.save(pdf, saved, "3b")
    except pdfa.PdfaError:  # as a font of the computer may cause: it then claims no PDF/A
        with with_attachment() as pdf:
            pdf.save(saved)
    return saved.getvalue()


def _printed(html: str) -> bytes:
    import font_roboto
    import plutoprint

    class Enclosed(plutoprint.ResourceFetcher):
        def fetch_url(self, url: str) -> plutoprint.ResourceData:
            scheme, _, name = url.partition(":")
            if scheme == "font" and name in _FONTS:
                # Not as bytes of ours: fonts are freed after Python has ended, which would crash.
                font = Path(font_roboto.font_files[name]).read_bytes()
                scheme, url = "data", f"data:font/ttf;base64,{b64encode(font).decode()}"
            found = plutoprint.default_resource_fetcher.fetch_url(url) if scheme == "data" else None
            return found or plutoprint.ResourceData(b"")

    printed = io.BytesIO()
    with _engine:
        book = plutoprint.Book()
        book.custom_resource_fetcher = Enclosed()
        book.load_html(html, user_style=_STYLE, base_url="file:///document.html")
        book.write_to_pdf_stream(printed)
        del book
    return printed.getvalue()


def _printable(image: re.Match[str]) -> str:
    """The renderer reads no CMYK, and prints all of a picture that it cannot read to stderr."""
    from PIL import Image

    try:
        with Image.open(io.BytesIO(b64decode(image[1]))) as picture:
            picture.thumbnail((1200, 1200))
            picture.convert("RGBA").save(converted := io.BytesIO(), "png")
    except (OSError, ValueError, Image.DecompressionBombError):
        return ""
    return f'<img src="data:image/png;base64,{b64encode(converted.getvalue()).decode()}">'


@cache
def _legible(character: str) -> str:
    """One that no font has would be an empty box, and two serial numbers could look alike."""
    import pikepdf

    if ord(character) in _own_characters():
        return character
    probe = _printed(f'<meta charset="utf-8"><p style="font-family: Paper">{character}')
    with pikepdf.open(io.BytesIO(probe)) as pdf:
        fonts = (each for each in pdf.objects if isinstance(each, pikepdf.Dictionary))
        meanings = [font.ToUnicode.read_bytes() for font in fonts if "/ToUnicode" in font]
    drawn = meanings and not any(b"<fffd>" in each.lower() for each in meanings)
    return character if drawn else f"[U+{ord(character):04X}]"


@cache
def _own_characters() -> frozenset[int]:
    import font_roboto
    from fontTools.ttLib import TTFont

    with TTFont(font_roboto.font_files["Roboto"], lazy=True) as font:
        return frozenset(font.getBestCmap())
