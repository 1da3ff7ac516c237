"""The README and the manual against the product. Pages with more code have tests of their own."""

import io
import re
import runpy
import shlex
import shutil
from pathlib import Path

import pytest
import typer

from guardband.cli import build_app

ROOT = Path(__file__).parents[2]
PAGES = [
    *sorted(ROOT.glob("*.md")),
    *sorted(ROOT.glob("docs/*.md")),
    *ROOT.glob("examples/**/*.md"),
]
_BLOCK = re.compile(r"^```.*?^```", re.MULTILINE | re.DOTALL)

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))


def text_of(page):
    return page.read_text(encoding="utf-8").replace("\\\n", "")


def anchors(page):
    headings = re.findall(r"^#+ (.+)", _BLOCK.sub("", text_of(page)), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def commands(name):
    blocks = "\n".join(_BLOCK.findall(text_of(ROOT / name)))
    lines = re.findall(r"^guardband (.+)", blocks, re.MULTILINE)
    return [shlex.split(line, comments=True) for line in lines]


@each_page
def test_links_lead_somewhere(page):
    for link in re.findall(r"\]\((?!https?:)([^)\s]+)\)", _BLOCK.sub("", text_of(page))):
        file, _, anchor = link.partition("#")
        target = page.parent / file if file else page
        assert target.exists(), link
        assert not anchor or anchor in anchors(target), link


def test_the_readme_lists_every_page():
    readme = text_of(ROOT / "README.md")
    assert [page.name for page in ROOT.glob("docs/*.md") if f"/{page.name}" not in readme] == []


@each_page
def test_every_command_and_option_exists(page):
    app = typer.main.get_command(build_app())
    for line in re.findall(r"(?:^|^\$ |`)guardband ([a-z][^`#\n]*)", text_of(page), re.MULTILINE):
        command, words = app, line.split()
        while hasattr(command, "commands") and words:
            command = command.commands[words.pop(0)]
        known = {option for parameter in command.params for option in parameter.opts}
        assert {word for word in words if word.startswith("--")} <= known, line


def test_the_api_reference_is_that_of_the_docstrings():
    made = runpy.run_path(str(ROOT / "docs" / "make_api.py"))["page"]()
    assert made == (ROOT / "docs" / "api.md").read_text(encoding="utf-8"), "run 'make docs'"


def test_the_tutorial_ends_in_an_accepted_lot(cli, write, monkeypatch):
    page = text_of(ROOT / "docs" / "tutorial.md")

    def blocks(kind):
        return "".join(re.findall(f"^```{kind}\n(.*?)^```", page, re.M | re.S)).splitlines()

    for name, text in re.findall(r'^```yaml title="(.+?)"\n(.*?)^```', page, re.M | re.S):
        write(name, text)
    prompts, typed = zip(*(line.rsplit(":", 1) for line in blocks("console")), strict=True)
    monkeypatch.setattr("sys.stdin", io.StringIO("\n".join(typed) + "\n"))
    done = [cli(*command) for command in commands("docs/tutorial.md")]
    assert [each.code for each in done] == [0, 0, 3, 0, 0, 0, 0]
    shown = "".join(each.out + each.err for each in done)
    assert [line for line in (*prompts, *blocks("text")) if line not in shown] == []


def test_the_readmes_commands_run(cli, tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    done = [cli(*command) for command in commands("README.md") if command != ["demo"]]
    assert [each.code for each in done] == [0, 0, 0, 0]
    shown = re.search(r"^20 MHz  Frequency error.*", text_of(ROOT / "README.md"), re.MULTILINE)
    assert shown[0] in done[-1].out


@pytest.mark.parametrize("name", ["reports", "history"])
def test_the_commands_on_stored_runs(cli, write, name):
    inspection = (ROOT / "sequences" / "inspection.yaml").read_text(encoding="utf-8")
    short = write("short.yaml", inspection.replace("readings: 60", "readings: 3"))
    run, *others = commands(f"docs/{name}.md")
    assert cli(*(short if word == "inspection" else word for word in run)).code == 1
    assert [cli(*command).code for command in others] == [0] * len(others)
