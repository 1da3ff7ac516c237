"""A simulated 34970A with a 34905A in each slot, after its User's Guide, chapter 5."""

from guardband.api.twin import ScpiError, SwitchTwin, Waiting, command, parse_channels, parse_number

from .._twins.panel import Panel

_SLOTS = (100, 200, 300)
_BANKS = [slot + bank for slot in _SLOTS for bank in (10, 20)]
_SWITCHING_TIME = 1 / 60


class Keysight34970ATwin(SwitchTwin, Panel):
    """In each bank of four, exactly one channel is connected to the common."""

    identity = "HEWLETT-PACKARD,34970A,0,13-2-2"
    error_queue_depth = 10
    registers = range(6)
    also_saved = ("_closed",)

    def reset(self) -> None:
        super().reset()
        self._closed = {bank: bank + 1 for bank in _BANKS}
        self._settles = self.now

    def is_closed(self, channel: str) -> bool:
        return int(channel) in self._closed.values()

    def busy_until(self) -> float | None:
        return self._settles if self.now < self._settles else None

    @command("ROUTe:CLOSe", "ROUTe:CLOSe:EXCLusive")
    def _close(self, channels: str) -> None:
        self._closed = self._closed | {each // 10 * 10: each for each in _channels(channels)}
        self._settles = self.now + _SWITCHING_TIME

    @command("ROUTe:OPEN")
    def _open(self, channels: str) -> None:
        _channels(channels)
        raise ScpiError(305, "Not able to perform requested operation")

    @command("ROUTe:CLOSe?")
    def _are_closed(self, channels: str) -> list[bool]:
        return [channel in self._closed.values() for channel in _channels(channels)]

    @command("ROUTe:OPEN?")
    def _are_open(self, channels: str) -> list[bool]:
        return [not closed for closed in self._are_closed(channels)]

    @command("ROUTe:DONE?")
    def _done(self) -> Waiting[bool]:
        yield from self.finished()
        return True

    @command("SYSTem:CTYPe?")
    def _module(self, slot: str) -> str:
        _check_slot(parse_number(slot))
        return "HEWLETT-PACKARD,34905A,0,1.0"

    @command("SYSTem:CPON")
    def _reset_module(self, slot: str) -> None:
        number = parse_number(slot, ALL=0)
        for each in [_check_slot(number)] if number else _SLOTS:
            self._closed = self._closed | {bank: bank + 1 for bank in (each + 10, each + 20)}


def _check_slot(slot: float) -> int:
    if slot not in _SLOTS:
        raise ScpiError(111, "Channel list: slot number out of range")
    return int(slot)


def _channels(text: str) -> list[int]:
    """A range skips the numbers that are no channels, but must begin and end with one."""
    valid = {bank + number for bank in _BANKS for number in range(1, 5)}
    for end in parse_channels(text.replace(":", ",")):
        _check_slot(end // 100 * 100)
        if end not in valid:
            raise ScpiError(112, "Channel list: channel number out of range")
    return [channel for channel in parse_channels(text) if channel in valid]
