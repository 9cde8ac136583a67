"""`idealtheta certify`: Ye's analytic algorithms on every built-in generator and rule."""

import argparse

from idealtheta.cli.output import attributes, emit
from idealtheta.language import read_statement, to_latex
from idealtheta.theta.rules import built_in_identities
from idealtheta.theta.ye import Decision, decide


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """The command takes only the options of all commands."""


def _grounds(decision: Decision) -> str:
    bounds = {"z": decision.z_bound, "q": decision.q_bound}
    reach = " and ".join(f"{name}^{bound}" for name, bound in bounds.items() if bound is not None)
    return f"by {decision.algorithm}" + (f", up to {reach}" if reach else "")


def _report(options: argparse.Namespace, name: str, identity: str, width: int) -> bool:
    statement = read_statement(identity)
    decision = decide(statement)
    record = {
        "name": name,
        "bound": decision.bound,
        "valid": decision.holds,
        "identity": identity,
        **attributes(decision, "algorithm", "z_bound", "q_bound", "orbit_sizes"),
        "reason": str(decision.failure or ""),
    }
    outcome = f"valid {_grounds(decision)}" if decision else f"NOT VALID: {decision.failure}"
    emit(options, record, f"{name:{width}}  {outcome}", lambda: f"% {name}: {outcome}\n\\[ {to_latex(statement)} \\]")
    return decision.holds


def run(options: argparse.Namespace) -> int:
    """Print a line for each; the exit status is 1 if any is not valid."""
    identities = built_in_identities()
    width = max(len(name) for name, _ in identities)
    valid = [_report(options, name, identity, width) for name, identity in identities]
    return 0 if all(valid) else 1
