"""Templates to HTML, and HTML to a file. Text is escaped unless a template says otherwise."""

import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from guardband import __version__
from guardband.config.quantity import format_duration
from guardband.report import budget, wording
from guardband.report.compiled import Compiled
from guardband.report.drawing import chart
from guardband.report.drawing.gauge import gauge
from guardband.report.figures import figures

TEMPLATES = Path(__file__).with_name("templates")


def environment(*folders: Path) -> Environment:
    pages = Environment(
        loader=FileSystemLoader([*folders, TEMPLATES]),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
        optimized=False,  # folding constants takes longer than it saves
        bytecode_cache=Compiled(__file__),
    )
    pages.globals.update(
        words=wording, budget=budget, version=__version__, GRID=chart.GRID, stylesheet=stylesheet
    )
    pages.filters.update(
        figures=figures,
        gauge=gauge,
        lay_out=chart.lay_out,
        k=budget.k_text,
        point=wording.point_text,
        statement=wording.rule_statement,
        word=wording.verdict_word,
        time=wording.time_text,
        counted=wording.count_text,
        duration=format_duration,
        css_string=_css_string,
    )
    return pages


_reports = cache(environment)


def render(template: str, **context: Any) -> Iterator[str]:
    return _reports().get_template(template).generate(context)


def macro(template: str, name: str, *arguments: Any) -> str:
    return str(getattr(_reports().get_template(template).module, name)(*arguments))


def stylesheet() -> Markup:
    return Markup((TEMPLATES / "style.css").read_text(encoding="utf-8"))


def _css_string(text: str) -> Markup:
    """HTML's escapes mean nothing inside a style element."""
    escaped = re.sub(r"[^A-Za-z0-9 .-]", lambda found: f"\\{ord(found[0]):06x} ", text)
    return Markup(f'"{escaped}"')
