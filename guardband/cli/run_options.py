"""Options that the commands which use a bench have in common."""

from dataclasses import dataclass
from typing import Annotated, Any

import typer


def _text(flag: str, metavar: str, text: str) -> typer.models.OptionInfo:
    option: typer.models.OptionInfo = typer.Option(
        flag, metavar=metavar, help=text, show_default=False
    )
    return option


Lot = Annotated[str, _text("--lot", "TEXT", "The delivery's lot number.")]
Supplier = Annotated[str, _text("--supplier", "TEXT", "Who delivered it.")]
Customer = Annotated[str, _text("--customer", "TEXT", "Whom the certificates are for.")]
Operator = Annotated[str, _text("--operator", "NAME", "Who inspects it.")]
Temperature = Annotated[str, _text("--temperature", "°C", "Of the room.")]
Humidity = Annotated[str, _text("--humidity", "%", "Of the room.")]
LotSize = Annotated[str, _text("--lot-size", "NUMBER", "How many units were delivered.")]
Received = Annotated[str, _text("--received", "DATE", "When the delivery arrived.")]
Condition = Annotated[str, _text("--condition", "TEXT", "In what state it arrived.")]
Param = Annotated[
    list[str] | None,
    typer.Option("--param", metavar="NAME=VALUE", help="A value for a parameter of the sequence."),
]
EarlyStop = Annotated[
    bool, typer.Option("--early-stop", help="End each point as soon as its verdicts are clear.")
]
Only = Annotated[
    list[str] | None,
    typer.Option("--only", metavar="STEP", help="Just this step. It can be given several times."),
]
Generators = Annotated[
    list[str] | None,
    typer.Option("--generator", metavar="NAME", help="Just this generator; also several times."),
]
WarmSince = Annotated[
    str, _text("--warm-since", "WHEN", "The bench has been on since 07:30, or for 2h.")
]
AllowOverdue = Annotated[
    bool,
    typer.Option("--allow-overdue", help="Run although a meter's calibration has run out."),
]
Notify = Annotated[
    list[str] | None,
    typer.Option(
        "--notify",
        metavar="URL",
        envvar="GUARDBAND_NOTIFY",
        show_envvar=True,
        help="An Apprise address to tell when the run ends or is in trouble.",
    ),
]
Trace = Annotated[
    bool, typer.Option("--trace", help="Save all traffic in the run's transcript.jsonl.")
]
Unattended = Annotated[
    bool, typer.Option("--unattended", help="Refuse a run that will need an operator.")
]
KeepGoing = Annotated[
    bool,
    typer.Option("--keep-going", help="Measure the others if a generator is dead at the start."),
]
By = Annotated[str, _text("--by", "NAME", "Your name, which goes on record.")]
Reason = Annotated[str, _text("--reason", "TEXT", "Why; it goes on record.")]
InRun = Annotated[str, _text("--run", "RUN", "Which inspection, if there are several.")]
Model = Annotated[str, _text("--model", "MODEL", "Which unit, if two models share its number.")]
Position = Annotated[
    str, _text("--generator", "NAME", "Which unit, if two in one run share its number.")
]


@dataclass(frozen=True)
class Particulars:
    """Of a delivery, as typed."""

    lot: Lot = ""
    supplier: Supplier = ""
    customer: Customer = ""
    operator: Operator = ""
    temperature: Temperature = ""
    humidity: Humidity = ""
    lot_size: LotSize = ""
    received: Received = ""
    condition: Condition = ""

    def answers(self) -> dict[str, Any]:
        """As `answers.run_options` takes them."""
        return {
            "lot": self.lot,
            "supplier": self.supplier,
            "customer": self.customer,
            "operator": self.operator,
            "celsius": self.temperature,
            "moisture": self.humidity,
            "size": self.lot_size,
            "arrived": self.received,
            "condition": self.condition,
        }
