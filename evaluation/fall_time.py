"""The time that a falling edge takes from 90 % to 10 %, from a trace."""

from ._waveform.transition import TransitionTime


class FallTime(TransitionTime):
    title = "Fall time"
    rising = False
