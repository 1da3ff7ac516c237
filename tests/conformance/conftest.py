import sys

import pytest

from guardband.conformance.scaffold import write_scaffold


@pytest.fixture(autouse=True)
def _no_bytecode(monkeypatch):
    """Tests rewrite plugins within a second, which a cached copy could miss."""
    monkeypatch.setattr(sys, "dont_write_bytecode", True)


@pytest.fixture
def scaffold(tmp_path):
    """A new driver called acme. Each keyword is a file's stem, with (old, new) texts to replace."""

    def call(role, folder="drivers", **changes):
        home, _ = write_scaffold("acme", role, tmp_path / folder)
        for stem, pairs in changes.items():
            (path,) = home.glob(f"{stem}.*")
            text = path.read_text(encoding="utf-8")
            for old, new in pairs:
                assert old in text
                text = text.replace(old, new) if old else text + new
            path.write_text(text, encoding="utf-8")
        return home

    return call


@pytest.fixture
def install(write, tmp_path, monkeypatch):
    """Leave in site/ what an installer would for a package, and put that on the path."""

    def call(group, name, module):
        write("site/my_lab-1.0.dist-info/METADATA", "Name: my-lab\nVersion: 1.0\n")
        write("site/my_lab-1.0.dist-info/entry_points.txt", f"[{group}]\n{name} = {module}\n")
        monkeypatch.syspath_prepend(tmp_path / "site")

    yield call
    for name in [name for name in sys.modules if name.partition(".")[0] == "my_lab"]:
        del sys.modules[name]
