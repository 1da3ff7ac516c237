"""What a certificate says was not inspected."""

from pathlib import Path

from support.runs import files, sequence, station


def test_an_output_that_was_judged_is_not_called_uninspected(cli, tmp_path):
    said = []
    for serial, wired in (("A", "counter.1"), ("B", "{1: counter.1, 2: counter.2}")):
        truth = f"{{serial: {serial}, outputs: {{2: {{}}}}}}"
        unit = f"{{driver: keysight_33500b, wired_to: {wired}, simulate: {truth}}}"
        steps, bench = files(tmp_path, sequence(), f"{station(gen1=None)}  gen1: {unit}\n")
        cli("run", steps, "--station", bench, "--lot", "L")
        page = Path(cli("certificate", serial).out.split()[-1]).read_text(encoding="utf-8")
        said.append("Not inspected: output 2" in page)
    assert said == [True, False]
