"""The time that a rising edge takes from 10 % to 90 %, from a trace."""

from ._waveform.transition import TransitionTime


class RiseTime(TransitionTime):
    title = "Rise time"
    rising = True
