"""The benchmark's headline figures beside what each method cost on this machine."""

from pathlib import Path

import pandas as pd

from dcsis.replication.benchmark.summary import at_size, read_scores
from dcsis.replication.pipeline.job import logged_seconds
from dcsis.replication.pipeline.trace import intact_record

SECONDS = "seconds"


def with_costs(folder: Path, size: int | None = None) -> tuple[pd.DataFrame, int]:
    """A row for each method, best on real responses first, and the size of selection shown."""
    name = "results/benchmark/summary.csv"
    intact_record(folder, name)
    shown, order = at_size(read_scores(folder / name), size)
    tasks = (shown["task"] + " " + shown["evaluator"].fillna("")).str.strip()
    table = shown.assign(task=tasks).pivot_table("value", "method", "task", sort=False)
    logs = [folder / f"results/logs/select_features/{method}.log" for method in table.index]
    table[SECONDS] = [logged_seconds(log, "Selection") if log.exists() else None for log in logs]
    return table.loc[order], int(shown["size"].max())
