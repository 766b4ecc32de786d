"""The `dcsis methods` command."""

import sys

from dcsis.cli.terminal import say, show_table
from dcsis.errors import InputError, MethodError


def methods() -> None:
    """List the screening methods and their parameters."""
    from dcsis.methods import load_method, method_names

    rows = []
    for name in method_names():
        try:
            method = load_method(name)
        except (InputError, MethodError) as error:
            say(f"Warning: {error}")  # One broken file of a user's should not hide the rest.
            continue
        groups = "yes" if method.takes_groups else "no"
        defaults = ", ".join(f"{key}={value}" for key, value in method.parameters.items())
        summary = f"{method.summary} Parameters: {defaults}." if defaults else method.summary
        rows.append([method.name, ", ".join(sorted(method.responses)), groups, summary])
    headings = ["method", "responses", "groups", "summary"]
    show_table(headings, rows, left=headings, stream=sys.stdout)
