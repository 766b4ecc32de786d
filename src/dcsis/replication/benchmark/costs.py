"""The benchmark's headline figures beside what each method cost on this machine."""

from pathlib import Path

import pandas as pd

from dcsis.errors import InputError, listing
from dcsis.replication.pipeline.job import logged_seconds
from dcsis.replication.pipeline.trace import intact_record

USUAL_SIZE = 20
SECONDS = "seconds"


def with_costs(folder: Path, size: int | None = None) -> tuple[pd.DataFrame, int]:
    """A row for each method, best on real responses first, and the size of selection shown."""
    name = "results/benchmark/summary.csv"
    intact_record(folder, name)
    summary = pd.read_csv(folder / name, dtype={"method": str, "task": str, "evaluator": str})
    sizes = summary["size"].dropna().astype(int).unique().tolist()
    size = size or min(sizes, key=lambda each: abs(each - USUAL_SIZE))
    if size not in sizes:
        raise InputError(f"This run has no selections of size {size}. It has {listing(sizes)}.")
    shown = summary[summary["size"].fillna(size) == size]
    tasks = (shown["task"] + " " + shown["evaluator"].fillna("")).str.strip()
    table = shown.assign(task=tasks).pivot_table("value", "method", "task", sort=False)
    real = table[tasks[shown["evaluator"].notna()].unique()].mean(axis=1)
    logs = [folder / f"results/logs/select_features/{method}.log" for method in table.index]
    table[SECONDS] = [logged_seconds(log, "Selection") if log.exists() else None for log in logs]
    return table.loc[real.sort_values(ascending=False, kind="stable").index], size
