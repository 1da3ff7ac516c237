import typer

from guardband.cli import run_options as flags
from guardband.cli.options import RESULTS, Out, SequenceName, StationName


def command(
    sequence: SequenceName,
    station: StationName,
    out: Out = RESULTS,
    lot: flags.Lot = "",
    supplier: flags.Supplier = "",
    customer: flags.Customer = "",
    operator: flags.Operator = "",
    temperature: flags.Temperature = "",
    humidity: flags.Humidity = "",
    warm_since: flags.WarmSince = "",
    allow_overdue: flags.AllowOverdue = False,
    notify: flags.Notify = None,
) -> None:
    """Inspect a delivery unit by unit. It asks for whatever is not given."""
    from guardband.cli.questions import TerminalInspector
    from guardband.workflow.answers import run_options
    from guardband.workflow.delivery import Delivery
    from guardband.workflow.planning import load_plan

    options = run_options(
        out, lot=lot, supplier=supplier, customer=customer, operator=operator,
        celsius=temperature, moisture=humidity, since=warm_since, keep_going=True,
        allow_overdue=allow_overdue, notify=tuple(notify or ()),
    )  # fmt: skip
    delivery = Delivery(load_plan(sequence, station), options, TerminalInspector())
    raise typer.Exit(delivery.inspect())
