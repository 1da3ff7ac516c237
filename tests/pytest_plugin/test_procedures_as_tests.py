"""docs/pytest.md: the operator's steps, parameters and early stops."""

from support.procedures import FREQUENCY, RECEIVING
from support.runs import station


def test_answers_are_tests_and_instructions_are_carried_out(inner, write, recorded):
    write("frequency.yaml", FREQUENCY.replace("blocks: 3", "blocks: 9"))
    write("q.yaml", RECEIVING + "  - ask: {instruction: Unplug it.}\n")
    write("s.yaml", station(gen1="answers: {Housing: no}"))
    tested = inner("q.yaml", "--station", "s.yaml", "--html=r.html")
    assert tested.marks == "F...."
    assert "answered with 'no'" in tested.messages["Housing[gen1-question]"]
    assert recorded().status == "finished"

    options = "--early-stop", "--param", "tolerance=±50 ppm", "-k", "Frequency and 1kHz"
    assert inner("q.yaml", "--station", "s.yaml", *options).marks == "."
    run = recorded()
    assert [e.message[:14] for e in run.events if e.code in ("operator", "pause")] == [
        "Use the short ", "Wait 30 s."
    ]  # fmt: skip
    assert (run.header.parameters, bool(run.points[0].circumstances.stopped)) == (
        {"tolerance": "±50 ppm"}, True
    )  # fmt: skip


def test_a_part_of_a_sweep_leaves_a_finished_run(inner, write, recorded):
    step = (
        "{sweep: {frequency: [1 kHz, 10 kHz, 50 kHz]}, set: {amplitude: 2 Vpp}, measure: "
        "{quantity: ac_voltage, readings: 3}, evaluate: {use: flatness, limits: ±0.1 dB}}"
    )
    steps = write("q.yaml", f"steps: [{step}]")
    assert inner(steps, "--station", "simulated-scope", "-k", "10kHz").marks == "."
    assert (recorded().status, [p.done for p in recorded().points]) == ("finished", [True] * 3)
