"""The 34970A reading one thermocouple at a time."""

from typing import cast

from guardband.api.driver import InstrumentError, Measurement, NoSignal, ScpiMeter

from .figures import ThermocoupleSetup


class Thermometer34970A(ScpiMeter):
    def select(self, measurement: Measurement) -> None:
        channel, kind = f"(@{self.input})", cast(ThermocoupleSetup, self.setup).thermocouple
        self.write(f"CONF:TEMP TC,{kind},{channel}")  # which makes it the whole scan list
        self.write(f"UNIT:TEMP C,{channel}")
        # Unchecked, a broken thermocouple reads as the terminals' temperature, which looks right.
        self.write(f"TEMP:TRAN:TC:CHEC ON,{channel}")
        self.check_status()
        self.expect(f"UNIT:TEMP? {channel}", "C")
        self.expect(f"TEMP:TRAN:TC:TYPE? {channel}", kind)
        self.expect(f"TEMP:TRAN:TC:CHEC? {channel}", "1")
        self.expect("ROUT:SCAN?", rf"#\d+\(@{self.input}\)")

    def no_reading(self, measurement: Measurement, overload: bool) -> InstrumentError:
        self.status.errors()
        return NoSignal(
            f"The thermocouple on channel {self.input} of '{self.name}' is open or missing",
            "Check its two wires at the module.",
        )
