"""The driver of old_switch. Every command is a placeholder: replace it from the manual."""

from typing import cast

from guardband.api.datasheet import SwitchDatasheet
from guardband.api.driver import ScpiDriver


class Driver(ScpiDriver):
    def route(self, channel: str) -> None:
        sheet = cast(SwitchDatasheet, self.datasheet)
        bank = sheet.banks[sheet.bank_of(channel)]
        # Open first: two closed channels would join two generators' outputs.
        self.write(f"ROUT:OPEN (@{','.join(bank)})")
        self._expect_closed(bank, None)
        self.write(f"ROUT:CLOS (@{channel})")
        self._expect_closed(bank, channel)

    def _expect_closed(self, bank: tuple[str, ...], channel: str | None) -> None:
        self.clock.sleep(cast(SwitchDatasheet, self.datasheet).switching_time)
        self.check_status()
        states = ",".join("1" if each == channel else "0" for each in bank)
        self.expect(f"ROUT:CLOS? (@{','.join(bank)})", states)
