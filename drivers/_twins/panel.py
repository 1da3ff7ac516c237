"""Display, keys, beeper and calibration record: set or asked for, but seen in no signal."""

from typing import ClassVar

from guardband.api.twin import Boolean, ScpiError, String, Twin, command, parse_keyword


class Panel(Twin):
    scpi_version: ClassVar[str] = "1994.0"

    display = Boolean("DISPlay[:WINDow][:STATe]", True)
    text = String("DISPlay[:WINDow]:TEXT[:DATA]", "")
    beeper = Boolean("SYSTem:BEEPer:STATe", True, survives_reset=True)
    calibration_note = String("CALibration:STRing", "", survives_reset=True)
    power_on_clear = Boolean("*PSC", True, survives_reset=True)

    def power_on(self) -> None:
        self.remote = "LOC"  # *RST leaves it alone
        super().power_on()

    @command("DISPlay[:WINDow]:TEXT:CLEar")
    def _clear_text(self) -> None:
        self.text = ""

    @command("SYSTem:BEEPer[:IMMediate]")
    def _beep(self) -> None:
        """A twin has no loudspeaker."""

    @command("SYSTem:LOCal")
    def _to_local(self) -> None:
        self.set_remote("LOC")

    @command("SYSTem:REMote")
    def _to_remote(self) -> None:
        self.set_remote("REM")

    @command("SYSTem:RWLock")
    def _to_lockout(self) -> None:
        self.set_remote("RWL")

    @command("SYSTem:COMMunicate:RLSTate")
    def set_remote(self, state: str) -> None:
        self.remote = parse_keyword(state, ("LOCal", "REMote", "RWLock"))
        self.panel_locked = self.remote == "RWL"

    @command("SYSTem:COMMunicate:RLSTate?")
    def _remote_state(self) -> str:
        return self.remote

    @command("SYSTem:VERSion?")
    def _version(self) -> str:
        return self.scpi_version

    @command("CALibration:COUNt?")
    def _calibrations(self) -> int:
        return 1


class InterfaceLock(Twin):
    """The newer models' lock, which also takes the keys. Each request needs its own release."""

    def power_on(self) -> None:
        self._locks = 0
        super().power_on()

    @command("SYSTem:LOCK:REQuest?")
    def _request(self) -> int:
        self._locks, self.panel_locked = self._locks + 1, True
        return 1

    @command("SYSTem:LOCK:RELease")
    def _release(self) -> None:
        if not self._locks:  # the manuals do not say, so this is the less convenient answer
            raise ScpiError(-221, "there is no lock")
        self._locks -= 1
        self.panel_locked = self._locks > 0
