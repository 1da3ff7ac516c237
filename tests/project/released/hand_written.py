def test_frequency(bench):
    taken = bench.measure(
        "frequency",
        generator="gen1",
        set={"frequency": "1 MHz", "amplitude": "1 Vpp"},
        gate="1 s",
        readings=40,
    )
    bench.require(taken, "frequency_error", limits="spec")
    bench.require(taken, "allan_deviation", tau="1 s", limits={"max": "50 ppb"})


def test_identity(bench):
    assert bench["counter"].identify().model == "53131A"
