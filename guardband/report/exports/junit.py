"""A run as JUnit XML. Whatever is not a clear pass of a complete run is red, or skipped."""

import re
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from guardband.journal.result import Result
from guardband.journal.run import Point, Run
from guardband.report import wording
from guardband.verdict import Verdict

_TAGS = {
    Verdict.NONE: "skipped",
    Verdict.INCONCLUSIVE: "failure",  # most viewers show a skipped test's suite as green
    Verdict.FAIL: "failure",
    Verdict.ERROR: "error",
}
_COUNTS = {"failures": "failure", "errors": "error", "skipped": "skipped"}
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def junit_xml(run: Run, alarm: str = "") -> str:
    """`alarm` is that of its seal."""
    title = f"SIMULATED {run.header.title}" if run.header.simulated else run.header.title
    root = Element("testsuites", name=title)
    suites = {name: _suite(root, run, title, name) for name in run.generators}
    for point in run.points:
        for result in point.results:
            _case(suites[point.plan.generator], point, result)
    if troubles := _troubles(run) + [("The seal is whole", "error", alarm)] * bool(alarm):
        suite = suites[""] if "" in suites else _suite(root, run, title, "")
        for name, tag, message in troubles:
            case = SubElement(suite, "testcase", classname=title, name=name)
            SubElement(case, tag, message=message)
    for element in (root, *root):
        element.set("tests", str(len(element.findall(".//testcase"))))
        for attribute, tag in _COUNTS.items():
            element.set(attribute, str(len(element.findall(f".//{tag}"))))
    indent(root)
    text = _NOT_XML.sub("\ufffd", tostring(root, encoding="unicode"))
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{text}\n'


def _suite(root: Element, run: Run, title: str, generator: str) -> Element:
    name = f"{title}: {generator}" if generator else title
    suite = SubElement(root, "testsuite", name=name, timestamp=wording.iso_time(run.started)[:19])
    properties = SubElement(suite, "properties")
    facts = {
        "run": run.name,
        "simulated": str(run.header.simulated).lower(),
        "serial": run.serial(generator),
        "lot": run.header.inspection.lot,
    }
    for key, value in facts.items():
        if value:
            SubElement(properties, "property", name=key, value=value)
    return suite


def _case(suite: Element, point: Point, result: Result) -> None:
    place = wording.place_text(point.plan)
    name = f"{result.title} [{place}]" if place else result.title
    case = SubElement(suite, "testcase", classname=suite.attrib["name"], name=name)
    warnings = [notice.message for notice in result.warnings]
    summary = wording.verdict_text(result)
    if result.value is not None:
        summary += f": {wording.value_text(result)}"
        summary += f", limits {wording.limits_text(result)}" if result.limits else ""
    elif answer := point.circumstances.answer:
        summary += f": {answer.text}"
    elif warnings:
        summary += f": {warnings[0]}"
    if tag := _TAGS.get(result.verdict):
        outcome = SubElement(case, tag, message=summary)
        if tag != "skipped":
            outcome.set("type", result.verdict.value)
    SubElement(case, "system-out").text = "\n".join([summary, *warnings])


def _troubles(run: Run) -> list[tuple[str, str, str]]:
    """Name, tag and message of what is wrong with the run as a whole."""
    troubles = [("Outputs are off", "error", e.message) for e in wording.outputs_left_on(run)]
    if not run.complete:
        troubles.append(("The run is complete", "error", wording.incomplete_text(run)))
    elif run.verdict is Verdict.NONE and run.header.kind == "run":
        troubles.append(("Something was judged", "failure", "No result has limits."))
    return troubles
