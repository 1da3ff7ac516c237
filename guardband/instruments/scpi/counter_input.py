"""What the universal counters of the 53000 family share: an input's front end."""

from collections.abc import Mapping

from pymeasure.instruments import Channel

from guardband.instruments.scpi.control import Control

# The attenuator scales the trigger level, so the level goes last.
INPUT_CONTROLS: Mapping[str, Control | str] = {
    "impedance": "ch_{input}.impedance",
    "coupling": Control("ch_{input}.coupling", {"ac": "AC", "dc": "DC"}),
    "filter": "ch_{input}.filter_enabled",
    "attenuation": "ch_{input}.attenuation",
    "level": "ch_{input}.trigger_level",
}
"""A counter's `controls` for inputs that are a `CounterInput` each."""


class CounterInput(Channel):  # type: ignore[misc]
    """A pymeasure channel with SCPI's usual commands for a counter's input."""

    impedance = Channel.control(
        ":INP{ch}:IMP?", ":INP{ch}:IMP %d", "Control the input impedance, 50 or 1e6 ohms."
    )
    coupling = Channel.control(
        ":INP{ch}:COUP?", ":INP{ch}:COUP %s", "Control the coupling, 'AC' or 'DC'.", cast=str
    )
    filter_enabled = Channel.control(
        ":INP{ch}:FILT?",
        ":INP{ch}:FILT %d",
        "Control the 100 kHz low-pass filter (bool).",
        values={True: 1, False: 0},
        map_values=True,
    )
