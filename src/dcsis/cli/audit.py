"""A reviewer's commands. They run in the project's folder, on the results of the workflow."""

import importlib.util
import sys
from pathlib import Path
from typing import Annotated

import typer

from dcsis.cli.terminal import printable, say, show_table
from dcsis.errors import InputError, counted

Folder = Annotated[Path, typer.Option(help="The run's folder, as in its configuration.")]
Experiment = Annotated[str, typer.Option(help="study, signs, comparison, further, or another.")]
Model = Annotated[str, typer.Option(help="Such as 1b.")]
Design = Annotated[
    str | None, typer.Option(help="Such as heavy, outside the article's experiments.")
]
N = Annotated[int | None, typer.Option("--n", help="The number of rows, if there are several.")]
P = Annotated[int | None, typer.Option("--p", help="The number of features.")]
Rho = Annotated[float | None, typer.Option(help="The correlation of neighbouring features.")]
Method = Annotated[str, typer.Option(help="Such as dcsis.")]


def trace(
    model: Model,
    p: P = None,
    rho: Rho = None,
    method: Method = "dcsis",
    table: Annotated[int | None, typer.Option(help="The table's number.")] = None,
    metric: Annotated[str | None, typer.Option(help="S, Ps or Pa.")] = None,
    item: Annotated[str | None, typer.Option(help="q05 to q95 for S; X12 or such for Ps.")] = None,
    d: Annotated[int | None, typer.Option("--d", help="The size, for Ps and Pa.")] = None,
    experiment: Experiment = "study",
    design: Design = None,
    n: N = None,
    folder: Folder = Path(),
) -> None:
    """Show a cell's value, standard error, published value and origin."""
    _need_project()
    from dcsis.replication.pipeline import trace

    wanted = {"table": table, "model": model, "design": design, "n": n, "p": p, "rho": rho}
    wanted |= {"method": method, "metric": metric, "item": item, "d": d}
    for heading, text in list(trace.trace(folder, experiment, wanted)):
        print(f"{heading:<16}" + f"\n{'':<16}".join(map(printable, text.split("\n"))))


def replay(
    model: Model,
    replicate: Annotated[int, typer.Option(help="Its number, from 1.")],
    p: P = None,
    rho: Rho = None,
    method: Method = "dcsis",
    experiment: Experiment = "study",
    design: Design = None,
    n: N = None,
    folder: Folder = Path(),
) -> None:
    """Recompute one replicate from its seeds by the textbook formula, and compare the ranks."""
    _need_project()
    from dcsis.replication.pipeline import replay

    wanted = {"model": model, "design": design, "n": n, "p": p, "rho": rho}
    wanted |= {"method": method, "replicate": replicate}
    seeds, by_textbook, ranks = replay.replay(folder, experiment, wanted)
    print(f"Drawn by NumPy from seed {seeds[0]} for the matrix and {seeds[1]} for the response.")
    if by_textbook:
        print("Scored by the formula in dcsis/textbook.py.")
    else:
        print("This method has no textbook formula, so its own code was run again.")
    rows = [
        [r.feature, f"{r.score:.6f}", str(r.replayed), str(r.stored)] for r in ranks.itertuples()
    ]
    show_table(["feature", "score", "rank", "stored rank"], rows, ["feature"], sys.stdout)
    if (ranks["replayed"] != ranks["stored"]).any():
        raise InputError("The ranks differ from the stored ones.")
    print("The ranks match.")


def verify(
    folder: Folder = Path(),
    snapshot: Annotated[
        bool, typer.Option("--snapshot", help="Also compare the run with the committed snapshot.")
    ] = False,
) -> None:
    """Check every output against the manifest: altered, missing or out of date."""
    _need_project()
    from dcsis.replication.pipeline.snapshot import differences
    from dcsis.replication.pipeline.verify import problems
    from dcsis.replication.provenance.manifest import MANIFEST, read_manifest

    manifest = read_manifest(folder / MANIFEST)
    found = [f"{folder / name}: {why}" for name, why in problems(folder, manifest).items()]
    if snapshot:
        differing, notes = differences(manifest)
        found += [f"{name}: {why}" for name, why in differing.items()]
        for note in notes:
            say(note)
    for line in found:
        print(printable(line))
    if found:
        sys.stdout.flush()
        raise InputError(
            f"{counted(len(found), 'problem')}. `make resume` brings a run up to date."
        )
    print(f"All {len(manifest['outputs'])} outputs are intact and up to date.")
    if snapshot:
        print("They match the snapshot.")


def benchmark(
    folder: Folder = Path(),
    size: Annotated[int | None, typer.Option(help="Features selected. By default 20.")] = None,
) -> None:
    """Show each method's results in the benchmark beside its measured cost."""
    _need_project()
    from dcsis.replication.benchmark.costs import SECONDS, with_costs

    table, size = with_costs(folder, size)
    digits = [1 if column == SECONDS else 3 for column in table]
    rows = [
        [method, *(f"{v:.{k}f}".replace("nan", "-") for v, k in zip(values, digits, strict=True))]
        for method, values in table.astype(float).iterrows()
    ]
    show_table(["method", *table.columns], rows, ["method"], sys.stdout)
    say(
        "Simulations: the share of active features found. Real: balanced accuracy or R2 with "
        f"{size} features. Seconds: processor time to select in every fold of every data set. "
        f"Intervals and paired differences are in {folder / 'results/benchmark/summary.csv'}"
    )


def _need_project() -> None:
    from dcsis.replication import project

    if not project.is_checkout(project.root()):
        raise InputError("Run this in a checkout of the project, beside its Snakefile.")
    if not all(map(importlib.util.find_spec, ["yaml", "jsonschema"])):
        raise InputError("This needs the workflow's packages. `make setup` installs them.")
