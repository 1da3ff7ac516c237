"""The JDS6600. It speaks no SCPI: `:wNN=DATA.` writes a register and `:rNN=0.` reads one."""

import re
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, ClassVar

from pymeasure.instruments import Instrument

from guardband.api.driver import BadReply, Control, Identity, ScpiGenerator, WrongInstrument

# By the unit on its display: Hz, kHz, MHz, mHz, µHz. Only the last two change the count.
_COUNTS_PER_HERTZ = {"0": 100, "1": 100, "2": 100, "3": 100_000, "4": 100_000_000}


def _data(register: int, reply: str) -> str:
    match = re.fullmatch(rf":r{register:02}=(.+?)\.?", reply.strip())
    if match is None:
        raise ValueError(reply)
    return match[1]


def _register(
    number: int, about: str, encode: Callable[[Any], object], decode: Callable[[str], object]
) -> Any:
    return Instrument.control(
        f":r{number:02}=0.",
        f":w{number:02}=%s.",
        about,
        set_process=encode,
        preprocess_reply=partial(_data, number),
        maxsplit=0,
        cast=str,
        get_process=decode,
    )


def _hertz(data: str) -> float:
    count, unit = data.split(",")
    return int(count) / _COUNTS_PER_HERTZ[unit]


def _channel(index: int) -> tuple[Any, ...]:
    """The second channel's registers follow the first's. One register switches both."""
    return (
        _register(
            20,
            "Control whether it is on. Setting it switches the other off.",
            lambda on: ("1,0", "0,1")[index] if on else "0,0",
            lambda both: {"0": False, "1": True}[both.partition(",")[2 * index]],
        ),
        _register(21 + index, "Control the waveform's number.", int, int),
        _register(23 + index, "Control it in hertz.", lambda f: f"{round(f * 100)},0", _hertz),
        _register(
            25 + index,
            "Control it in Vpp, without a load.",
            lambda v: round(v * 1000),
            lambda n: int(n) / 1000,
        ),
        _register(
            27 + index,
            "Control it in volts.",
            lambda v: round(v * 100) + 1000,
            lambda n: (int(n) - 1000) / 100,
        ),
    )


class JDS6600(Instrument):  # type: ignore[misc]
    on_1, shape_1, frequency_1, amplitude_1, offset_1 = _channel(0)
    on_2, shape_2, frequency_2, amplitude_2, offset_2 = _channel(1)

    def __init__(self, adapter: Any, name: str = "JDS6600", **kwargs: Any) -> None:
        super().__init__(adapter, name, includeSCPI=False, **kwargs)

    def write(self, command: str, **kwargs: Any) -> None:
        """Its ':ok' says that a command arrived, not that it was carried out."""
        super().write(command, **kwargs)
        if command.startswith(":w") and (reply := self.read()).strip(" .\r\n") != ":ok":
            raise BadReply(f"The reply of the {self.name} to {command} makes no sense: {reply:.80}")


class DriverJDS6600(ScpiGenerator):
    instrument_class = JDS6600
    reset_command = ""
    # The frequency limits the amplitude, and that limits the offset.
    controls: ClassVar[Mapping[str, Control | str]] = {
        "waveform": Control("shape_{output}", {"sine": 0, "square": 1, "triangle": 3}),
        "frequency": "frequency_{output}",
        "amplitude": "amplitude_{output}",
        "offset": "offset_{output}",
    }
    output = Control("on_{output}")

    def identify(self) -> Identity:
        """It has no name to give, but its first register holds its highest frequency in MHz."""
        megahertz = self._read_twice(0)
        if megahertz not in ("15", "30", "40", "50", "60"):
            raise WrongInstrument(
                f"'{self.name}' should be a JDS6600, but gives its type as {megahertz:.20}",
                "Check its address and its driver in the station file.",
            )
        sheet = self.datasheet
        return Identity(sheet.maker, sheet.model, self._read_twice(1), options=f"{megahertz} MHz")

    def reset(self) -> None:
        super().reset()
        # Stop any sweep or burst, go to the plain waveform's menu, and make the waves symmetric.
        for command in (":w32=0,0,0,0.", ":w33=0.", ":w29=500.", ":w30=500."):
            self.instrument.write(command)
        self.expect(":r33=0.", r":r33=(0|16)\.?")
        self.expect(":r29=0.", r":r29=500\.?")
        self.expect(":r30=0.", r":r30=500\.?")

    def _read_twice(self, register: int) -> str:
        query = f":r{register:02}=0."
        try:
            return _data(register, self.status.ask_twice(query))
        except ValueError as error:
            raise self.status.bad_reply(query, error) from error
