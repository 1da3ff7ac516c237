"""A simulated old_switch. Write it from the manual: a copy of the driver shares its mistakes."""

from guardband.api.twin import ScpiError, SwitchTwin, command, parse_channels

_CHANNELS = {1, 2, 3, 4}


class Twin(SwitchTwin):
    identity = "Maker,old_switch,{serial},1.0"

    def reset(self) -> None:
        super().reset()
        self.closed: set[int] = set()

    def is_closed(self, channel: str) -> bool:
        return int(channel) in self.closed

    @command("ROUTe:CLOSe")
    def close(self, channels: str) -> None:
        self.closed.update(_known(channels))

    @command("ROUTe:OPEN")
    def open(self, channels: str) -> None:
        self.closed.difference_update(_known(channels))

    @command("ROUTe:CLOSe?")
    def are_closed(self, channels: str) -> list[bool]:
        return [channel in self.closed for channel in _known(channels)]


def _known(text: str) -> list[int]:
    channels = parse_channels(text)
    if not _CHANNELS.issuperset(channels):
        raise ScpiError(-222)
    return channels
