import typer

from guardband.cli.options import RESULTS, Json, Out


def command(out: Out = RESULTS, as_json: Json = False) -> None:
    """Inspect two simulated generators, a good one and a bad one."""
    from guardband.cli.running import run_in_terminal
    from guardband.config.shipped import shipped
    from guardband.workflow.options import Options
    from guardband.workflow.planning import load_plan

    # By path: a user's own simulated.yaml in this folder may name real instruments.
    plan = load_plan(str(shipped("sequence")["inspection"]), str(shipped("station")["simulated"]))
    code = run_in_terminal(plan, Options(out), as_json).exit_code
    raise typer.Exit(code if code == 4 else 0)
