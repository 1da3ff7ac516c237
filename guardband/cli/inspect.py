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
    from guardband.plan.plan import load_plan
    from guardband.workflow import answers
    from guardband.workflow.delivery import Delivery
    from guardband.workflow.run import Options

    options = Options(
        out,
        answers.inspection(lot, supplier, customer, operator, temperature, humidity),
        warm_since=answers.option("--warm-since", answers.warm_since, warm_since),
        keep_going=True,
        allow_overdue=allow_overdue,
        notify=tuple(notify or ()),
    )
    raise typer.Exit(Delivery(load_plan(sequence, station), options).inspect())
