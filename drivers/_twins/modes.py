"""A function generator's modulation, sweep and burst. A counter sees their mean frequency."""

import math

from guardband.api.twin import Boolean, Choice, Number, ScpiError, Twin, command

from .levels import SOURCE

_MODES = ("am", "fm", "pm", "fsk", "pwm", "sweep", "burst")
_SHAPES = "SINusoid|SQUare|RAMP|NRAMp|TRIangle|NOISe|USER"
_FROM = "INTernal|EXTernal"


def _hertz(header: str, default: float, most: float = 20e6) -> Number:
    return Number(SOURCE + header, default, 1e-6, most, "HZ")


class Modes(Twin):
    am = Boolean(f"{SOURCE}AM:STATe", False)
    am_source = Choice(f"{SOURCE}AM:SOURce", "INT", _FROM)
    am_shape = Choice(f"{SOURCE}AM:INTernal:FUNCtion", "SIN", _SHAPES)
    am_rate = _hertz("AM:INTernal:FREQuency", 100, 20e3)
    am_depth = Number(f"{SOURCE}AM:DEPTh", 100, 0, 120, "PCT")
    fm = Boolean(f"{SOURCE}FM:STATe", False)
    fm_source = Choice(f"{SOURCE}FM:SOURce", "INT", _FROM)
    fm_shape = Choice(f"{SOURCE}FM:INTernal:FUNCtion", "SIN", _SHAPES)
    fm_rate = _hertz("FM:INTernal:FREQuency", 10, 20e3)
    fm_deviation = _hertz("FM:DEViation", 100, 10.05e6)
    pm = Boolean(f"{SOURCE}PM:STATe", False)
    pm_source = Choice(f"{SOURCE}PM:SOURce", "INT", _FROM)
    pm_shape = Choice(f"{SOURCE}PM:INTernal:FUNCtion", "SIN", _SHAPES)
    pm_rate = _hertz("PM:INTernal:FREQuency", 10, 20e3)
    pm_deviation = Number(f"{SOURCE}PM:DEViation", 180, 0, 360, "DEG")
    fsk = Boolean(f"{SOURCE}FSKey:STATe", False)
    fsk_source = Choice(f"{SOURCE}FSKey:SOURce", "INT", _FROM)
    fsk_hop = _hertz("FSKey:FREQuency", 100)
    fsk_rate = _hertz("FSKey:INTernal:RATE", 10, 100e3)
    pwm = Boolean(f"{SOURCE}PWM:STATe", False)
    pwm_source = Choice(f"{SOURCE}PWM:SOURce", "INT", _FROM)
    pwm_shape = Choice(f"{SOURCE}PWM:INTernal:FUNCtion", "SIN", _SHAPES)
    pwm_rate = _hertz("PWM:INTernal:FREQuency", 10, 20e3)
    pwm_deviation = Number(f"{SOURCE}PWM:DEViation[:WIDTh]", 1e-5, 0, 1000, "S")
    sweep = Boolean(f"{SOURCE}SWEep:STATe", False)
    sweep_start = _hertz("FREQuency:STARt", 100)
    sweep_stop = _hertz("FREQuency:STOP", 1e3)
    sweep_spacing = Choice(f"{SOURCE}SWEep:SPACing", "LIN", "LINear|LOGarithmic")
    sweep_time = Number(f"{SOURCE}SWEep:TIME", 1, 1e-3, 500, "S")
    burst = Boolean(f"{SOURCE}BURSt:STATe", False)
    burst_mode = Choice(f"{SOURCE}BURSt:MODE", "TRIG", "TRIGgered|GATed")
    burst_cycles = Number(f"{SOURCE}BURSt:NCYCles", 1, 1, 50_000, step=1)
    burst_period = Number(f"{SOURCE}BURSt:INTernal:PERiod", 0.01, 1e-6, 500, "S")
    burst_phase = Number(f"{SOURCE}BURSt:PHASe", 0, -360, 360, "DEG")
    burst_gate = Choice(f"{SOURCE}BURSt:GATE:POLarity", "NORM", "NORMal|INVerted")
    marker = Boolean(f"{SOURCE}MARKer[:STATe]", False)
    marker_frequency = _hertz("MARKer:FREQuency", 500)
    trigger_source = Choice("TRIGger[1]:SOURce", "IMM", "IMMediate|EXTernal|BUS")
    trigger_slope = Choice("TRIGger[1]:SLOPe", "POS", "POSitive|NEGative")
    trigger_out = Boolean("OUTPut:TRIGger[:STATe]", False)
    trigger_out_slope = Choice("OUTPut:TRIGger:SLOPe", "POS", "POSitive|NEGative")

    def changed(self, name: str) -> None:
        super().changed(name)
        if name in _MODES and getattr(self, name):
            for other in _MODES:
                if other != name and getattr(self, other):
                    setattr(self, other, False)
                    self.report(-221, f"{other} turned off by selection of other mode")

    def cancel_modes(self) -> None:
        for mode in _MODES:
            setattr(self, mode, False)
        self.trigger_source = "IMM"

    def mean_frequency(self, carrier: float) -> float | None:
        free = self.trigger_source == "IMM"
        if self.burst:
            running = free and self.burst_mode == "TRIG"
            return min(carrier, self.burst_cycles / self.burst_period) if running else None
        if self.sweep:
            start, stop = self.sweep_start, self.sweep_stop
            if not free or start == stop:
                return start
            linear = self.sweep_spacing == "LIN"
            return (start + stop) / 2 if linear else (stop - start) / math.log(stop / start)
        return (carrier + self.fsk_hop) / 2 if self.fsk and self.fsk_source == "INT" else carrier

    @command("TRIGger[1][:IMMediate]")
    def _trigger(self) -> None:
        """A single burst or sweep is over before any counter has looked."""

    @command("*TRG")
    def _bus_trigger(self) -> None:
        if self.trigger_source != "BUS":
            raise ScpiError(-211)
