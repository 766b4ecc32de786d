"""The `dcsis screen` command."""

from contextlib import suppress
from pathlib import Path
from typing import Any

import typer

from dcsis.cli import options as o
from dcsis.cli.destinations import check_destinations
from dcsis.cli.ranking import report_ranking, save_plot
from dcsis.cli.terminal import printable, progress, say
from dcsis.io.companions import companion_files


@o.with_declared_flags
def screen(
    file: o.File,
    response: o.Response = None,
    out: o.Out = None,
    plot: o.Plot = None,
    top: o.Top = 10,
    describe: o.Describe = False,
    **flags: Any,
) -> None:
    """Rank the features in FILE by their dependence on a response."""
    if not (response or describe):
        raise typer.BadParameter(
            "name the response, or add --describe to see what FILE holds.", param_hint="--response"
        )
    options = o.option_values(flags)
    check_destinations(out, plot, _inputs(file, options))

    from dcsis import analysis

    if describe:
        with progress("Reading"):
            details = analysis.read(file, response or [], options).details
        print(*map(printable, details.split("\n")), sep="\n")
        return
    with progress("Reading"):
        data = analysis.load(file, response or [], options, tell=say)
    with progress("Screening") as advance:
        result = data.screen(advance)
    del data  # The ranking's table takes its place in memory.
    with suppress(BrokenPipeError):  # As after `| head`: the reader has all it wants.
        report_ranking(result, out, top)
    if plot is not None:
        save_plot(result.plot(), plot)


def _inputs(file: Path, options: dict[str, Any]) -> list[Path]:
    """Every file that will be read. One that was named and is absent fails here, at once."""
    named = [file, *(Path(options[key]) for key in ("response_file", "groups") if key in options)]
    for path in named:
        path.stat()
    method = [Path(options["method"])] if options["method"].endswith(".py") else []
    return [*method, *(each for path in named for each in companion_files(path))]
