import typer

from guardband.cli.options import RESULTS, Json, Out


def command(out: Out = RESULTS, as_json: Json = False) -> None:
    """Inspect two simulated generators, a good one and a bad one."""
    from guardband.cli.running import conduct
    from guardband.cli.terminal import Terminal
    from guardband.config.shipped import shipped
    from guardband.plan.plan import load_plan
    from guardband.workflow.run import Options, Session

    # By path: a user's own simulated.yaml in this folder may name real instruments.
    plan = load_plan(str(shipped("sequence")["inspection"]), str(shipped("station")["simulated"]))
    _, code = conduct(Session(plan, Options(out), Terminal()), as_json)
    raise typer.Exit(code if code == 4 else 0)
