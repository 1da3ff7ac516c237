"""What the data sheets of all roles share: a name, and settings with their ranges."""

import math
from collections.abc import Iterable
from functools import cached_property
from typing import ClassVar, Literal

from guardband.config.document import Section
from guardband.config.fields import Celsius, Flag, Seconds, StrictModel, Text
from guardband.errors import InputError, Notice, suggest
from guardband.instruments.datasheet.lacks import EVERYTHING, not_checked, read_lacks
from guardband.instruments.datasheet.setting import Setting, Span, read_settings
from guardband.instruments.datasheet.setup import GeneratorSetup, Setup
from guardband.instruments.link_options import LinkNeeds
from guardband.instruments.measurement import Settings, Value
from guardband.instruments.roles import Driver, SelfTesting


class _Ambient(StrictModel):
    min: Celsius
    max: Celsius


class _Heading(StrictModel):
    maker: Text
    model: Text
    role: Text
    control: Literal["remote", "manual"] = "remote"
    needs_resource: Flag = True
    identifies_as: tuple[Text, ...] = ()  # the model field of *IDN?, where it is not `model`
    warm_up: Seconds = 0.0
    self_test: Seconds | None = None  # how long it takes
    ambient: _Ambient | None = None
    link: LinkNeeds | None = None


class Datasheet:
    """A model's datasheet.yaml. Its methods raise InputError without a place."""

    keys: ClassVar[tuple[str, ...]] = (
        "settings",
        "lacks",
        "figures",
    )  # `figures` is for figures.py

    protocol: ClassVar[type] = Driver
    # Settings that are not read back and need not be, as each reading shows what it got.
    self_evident: ClassVar[tuple[str, ...]] = ()
    level = ""  # the setting that may be written in several units, and so is read last

    def __init__(self, section: Section) -> None:
        heading = section.parse(_Heading, also=self.keys)
        self.maker = heading.maker
        self.model = heading.model
        self.role = heading.role
        self.control = heading.control
        self.needs_resource = heading.needs_resource and heading.control == "remote"
        self.identifies_as = heading.identifies_as or (heading.model,)
        self.warm_up = heading.warm_up
        self.self_test = heading.self_test
        self.link = heading.link or LinkNeeds()
        ambient = heading.ambient
        self.ambient = (ambient.min, ambient.max) if ambient else None  # °C, for its figures
        if ambient and ambient.min > ambient.max:
            raise section.at("ambient").error("'min' is above 'max'", "Swap them.")
        self.settings = read_settings(section.at("settings"))
        lacks = read_lacks(section.at("lacks"), self.settings, self.role)
        self.lacks = EVERYTHING if self.control == "manual" else lacks
        if self.control == "manual" and self.role != "generator":
            raise section.at("control").error("Only a generator can be set by hand")

    @property
    def protocols(self) -> list[type]:
        """What its driver must be able to do."""
        return [self.protocol, *([] if self.self_test is None else [SelfTesting])]

    def reads_back(self, name: str) -> bool:
        """Whether the instrument can confirm this setting or, for "output", that it is off."""
        switch = ["output_switch"] if name == "output" else []
        unread = ["read_back", f"read_back.{name}", *switch]
        return self.lacks.isdisjoint(unread) and name not in self.self_evident

    def not_checked(self) -> tuple[Notice, ...]:
        """A warning for each check that a run cannot make on this remote instrument."""
        if self.control == "manual":
            return ()
        switched = self.role == "generator" and "output_switch" not in self.lacks
        names = [*self.settings, *["output"] * switched]
        unread = [
            name for name in names if not (self.reads_back(name) or name in self.self_evident)
        ]
        return tuple(not_checked(self.model, self.lacks, unread))

    def setting(self, name: str) -> Setting:
        if name not in self.settings:
            raise InputError(
                f"The {self.model} has no setting '{name}'", suggest(name, self.settings)
            )
        return self.settings[name]

    def parse_setting(self, name: str, text: str) -> Value:
        return self.setting(name).parse(text)

    def read_setting(self, name: str, text: str, others: Settings) -> dict[str, Value]:
        """The setting, with any other that the way it is written implies."""
        return {name: self.parse_setting(name, text)}

    def setting_range(self, name: str, settings: Settings) -> tuple[float, float]:
        """The lowest and highest value of a setting, given the others."""
        setting = self.setting(name)
        span = self._span(setting, self._with_defaults(settings))
        if not setting.is_number or math.isinf(span.min) or math.isinf(span.max):
            raise InputError(
                f"The {self.model}'s data sheet gives no range for {name}", "State the value."
            )
        return span.min, span.max

    def complete(self, settings: Settings) -> dict[str, Value]:
        """The settings, checked alone and together, with defaults for those left out."""
        filled = self._with_defaults(settings)
        # Choices first: where one of them is wrong, the ranges that follow from it mean nothing.
        for setting in sorted(map(self.setting, filled), key=lambda each: each.is_number):
            self._check(setting, filled)
        return filled

    def parse_setup(self, section: Section, also: Iterable[str] = ()) -> Setup:
        """This model's own keys in a station file."""
        setup = section.parse(GeneratorSetup if self.role == "generator" else Setup, also=also)
        setup.check(section)
        return setup

    def unconfirmed(self, what: str) -> Notice:
        return Notice(
            "unconfirmed_figure",
            f"The figures used for the {self.model}'s {what} have not been confirmed against the "
            "maker's data sheet. Compare them with your copy before relying on this result.",
        )

    @cached_property
    def _defaults(self) -> dict[str, Value]:
        return {n: s.default for n, s in self.settings.items() if s.default is not None}

    def _with_defaults(self, settings: Settings) -> dict[str, Value]:
        filled = {**self._defaults, **settings}
        return {
            name: value
            for name, value in filled.items()
            if name in settings or self.settings[name].only_when.holds(filled)
        }

    def _span(self, setting: Setting, settings: Settings) -> Span:
        return setting.span_given(settings)

    def _check(self, setting: Setting, settings: Settings) -> None:
        name, value = setting.name, settings[setting.name]
        if not setting.only_when.holds(settings):
            raise InputError(
                f"The {self.model} has the setting {name} only with {setting.only_when.wording}",
                "Leave it out.",
            )
        span = self._span(setting, settings)
        if not setting.allows(value, span):
            raise InputError(
                f"The {self.model} cannot be set to {name} {setting.show(value)}"
                f"{self._circumstances(setting, settings)}",
                f"Use {setting.describe(span)}.",
            )

    def _circumstances(self, setting: Setting, settings: Settings) -> str:
        narrowing = [when.wording for when, _ in setting.ranges if when.holds(settings)]
        return f" with {narrowing[-1]}" if narrowing else ""
