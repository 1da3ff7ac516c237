"""Write api.md from the docstrings of the public names."""

from collections.abc import Iterator
from pathlib import Path

import griffe

PAGE = Path(__file__).with_name("api.md")
MODULES = (
    *("api.run", "api.driver", "api.datasheet", "api.twin", "api.testing", "api.evaluator"),
    "uncertainty",
)
INTRODUCTION = """\
# API reference

Every name that a script or a plugin may import. `make docs` writes this page from the docstrings.
"""


def page() -> str:
    package = griffe.load("guardband", search_paths=[PAGE.parents[1]], allow_inspection=False)
    parts, described = [INTRODUCTION], {}
    for name in MODULES:
        module = package[name]
        parts.append(f"## {module.path}\n\n{summary(module)}\n")
        rows, elsewhere = [], {}
        for public in sorted(module.exports, key=str.casefold):
            member = module[public]
            member = member.final_target if member.is_alias else member
            if described.setdefault(member.path, module.path) == module.path:
                rows += entry(public, member)
            else:
                elsewhere.setdefault(described[member.path], []).append(f"`{public}`")
        parts.append("\n".join(["| Name | Is |", "|---|---|", *rows, ""]))
        parts += [f"As in `{home}`: {', '.join(names)}.\n" for home, names in elsewhere.items()]
    return "\n".join(parts)


def entry(name: str, member: griffe.Object) -> Iterator[str]:
    if member.docstring is None:
        raise SystemExit(f"{member.path} is public, and needs a docstring")
    yield row(name + parameters(member), text(member))
    if member.is_class:
        inherited = {name for base in member.mro() for name in base.members}
        for own in member.members.values():
            if (
                not own.is_alias
                and own.docstring
                and own.name not in inherited
                and own.name[0] != "_"
            ):
                yield row(f"{name}.{own.name}{parameters(own)}", text(own))


def parameters(member: griffe.Object) -> str:
    if not member.is_function and "dataclass" not in member.labels:
        return ""
    names = []
    for each in member.parameters:
        if each.kind is griffe.ParameterKind.keyword_only and not any("*" in n for n in names):
            names.append("*")
        stars = {"variadic positional": "*", "variadic keyword": "**"}.get(each.kind.value, "")
        if each.name not in ("self", "cls"):
            names.append(stars + each.name + "=…" * (each.default is not None and not stars))
    return f"({', '.join(names)})"


def summary(member: griffe.Object) -> str:
    return " ".join(member.docstring.value.split("\n\n")[0].split())


def text(member: griffe.Object) -> str:
    return " ".join(member.docstring.value.partition(">>>")[0].split())


def row(name: str, meaning: str) -> str:
    return f"| `{name}` | {meaning.replace('|', '&#124;')} |"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
