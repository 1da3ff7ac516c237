"""Display, beeper and calibration record: what a program may set or ask, but no signal shows."""

from typing import ClassVar

from guardband.api.twin import Boolean, Choice, String, Twin, command


class Panel(Twin):
    scpi_version: ClassVar[str] = "1994.0"

    display = Boolean("DISPlay[:WINDow][:STATe]", True)
    text = String("DISPlay[:WINDow]:TEXT[:DATA]", "")
    beeper = Boolean("SYSTem:BEEPer:STATe", True, survives_reset=True)
    remote = Choice("SYSTem:COMMunicate:RLSTate", "LOC", "LOCal|REMote|RWLock")
    calibration_note = String("CALibration:STRing", "", survives_reset=True)
    power_on_clear = Boolean("*PSC", True, survives_reset=True)

    @command("DISPlay[:WINDow]:TEXT:CLEar")
    def _clear_text(self) -> None:
        self.text = ""

    @command("SYSTem:BEEPer[:IMMediate]", "SYSTem:LOCal", "SYSTem:REMote", "SYSTem:RWLock")
    def _front_panel(self) -> None:
        """A twin has no loudspeaker and no keys to lock."""

    @command("SYSTem:VERSion?")
    def _version(self) -> str:
        return self.scpi_version

    @command("CALibration:COUNt?")
    def _calibrations(self) -> int:
        return 1
