"""Follow one cell of the tables back to its ranks, seeds and code."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from dcsis.errors import InputError, listing
from dcsis.replication.provenance.records import Record, checked_inputs, read_record
from dcsis.replication.study.agreement import compare
from dcsis.replication.study.metrics import CELL, QUANTILES, SETTING, read_cells

EXPERIMENTS = ("study", "signs", "comparison", "further")


def results_name(experiment: str, file: str) -> str:
    if experiment not in EXPERIMENTS:
        raise InputError(f"The experiment must be one of {listing(EXPERIMENTS)}.")
    return f"results/{file}" if experiment == "study" else f"results/{experiment}/{file}"


def intact_record(folder: Path, name: str) -> Record:
    """The record of an output that is as its rule wrote it."""
    if not (folder / name).exists():
        raise InputError(
            f"There is no {folder / name}. Run the workflow first, or give its --folder."
        )
    checked_inputs(folder, [folder / name])
    return read_record(folder, name) or {}


def narrowed(frame: pd.DataFrame, wanted: dict[str, Any]) -> pd.DataFrame:
    """The rows with these values. None matches all, and case, dots and dashes do not count."""
    for key, value in wanted.items():
        if value is not None:
            matches = (
                frame[key].map(_plain) == _plain(value)
                if isinstance(value, str)
                else frame[key] == value
            )
            if not matches.any():
                known = frame[key].dropna().unique().tolist()
                raise InputError(
                    f"No result has {key} {value}. There is {listing(known, most=12)}."
                )
            frame = frame[matches.fillna(False)]
    return frame


def screened_blocks(folder: Path, experiment: str, cell: Any) -> dict[str, Record]:
    """The blocks that hold the ranks behind a cell, with their records."""
    names = intact_record(folder, results_name(experiment, "ranks.parquet"))["inputs"]
    design, file = f"/p{cell.p}-rho{cell.rho}/", f"/{cell.method}.npz"
    return {n: intact_record(folder, n) for n in names if design in n and n.endswith(file)}


def trace(folder: Path, experiment: str, wanted: dict[str, Any]) -> Iterator[tuple[str, str]]:
    """Lines of a heading and a text."""
    name = results_name(experiment, "summary.csv")
    record = intact_record(folder, name)
    cells = narrowed(read_cells(folder / name), wanted)
    if len(cells) > 1:
        open_keys = [key for key in CELL[1:] if cells[key].nunique() > 1]
        choices = [f"--{k} ({listing(cells[k].dropna().unique().tolist(), 10)})" for k in open_keys]
        raise InputError(f"{len(cells):,} cells match. Add {'; '.join(choices)}.")
    cell = next(cells.itertuples())
    what = f"{QUANTILES[cell.item]:.0%} quantile of S" if cell.metric == "S" else cell.metric
    what += "" if cell.metric == "S" else f" ({cell.item}) at d = {cell.d}"
    design = f"p = {cell.p}, rho = {cell.rho}"
    place = f"Table {cell.table}" if experiment == "study" else experiment.capitalize()
    yield "Cell", f"{place}, model {cell.model}, {design}, {cell.method}, {what}"
    yield "Value", f"{cell.value:g}"
    yield "Standard error", f"{cell.mcse:.4f}"
    yield "Published", _published(folder, experiment, cells, record["settings"]["n"])
    yield "Recounted", _recounted(folder, experiment, cell)
    yield "Summary", _origin(name, record)
    for block, screened in screened_blocks(folder, experiment, cell).items():
        (data,) = screened["inputs"]
        generated = intact_record(folder, data)
        yield "Ranks", _origin(block, screened)
        yield "Data", _origin(data, generated)
        with np.load(folder / data) as stored:
            matrix, response = (stored[f"{cell.model}/{k}_seed"][0] for k in ("matrix", "response"))
            master, first = generated["settings"]["seed"], stored["replicate"][0]
        yield "Seeds", f"master {master}; replicate {first}: matrix {matrix}, response {response}"
    yield "Packages", ", ".join(f"{key} {value}" for key, value in screened["packages"].items())
    options = [f"--{key} {getattr(cell, key)}" for key in SETTING]
    options += [f"--experiment {experiment}"] * (experiment != "study")
    options += [f"--folder {folder}"] * (folder != Path())
    yield "To replay", f"dcsis replay {' '.join(options)} --replicate 1"


def _plain(text: object) -> str:
    return "".join(filter(str.isalnum, str(text).lower().replace("+", "plus")))


def _published(folder: Path, experiment: str, cells: pd.DataFrame, n: int) -> str:
    source = Path("workflow/published/li2012_tables.csv")
    ranks = pd.read_parquet(folder / results_name(experiment, "ranks.parquet"))
    for cell in compare(cells, ranks, read_cells(source), n).itertuples():
        flag = "; as printed it exceeds a Ps of its row" if cell.inconsistent else ""
        return f"{cell.published:g}, which is {cell.z:.2f} standard errors away{flag}"
    return "the article has no such cell"


def _recounted(folder: Path, experiment: str, cell: Any) -> str:
    name = results_name(experiment, "ranks.parquet")
    intact_record(folder, name)
    feature = cell.item if cell.metric == "Ps" else None
    wanted = {key: getattr(cell, key) for key in SETTING} | {"feature": feature}
    worst = narrowed(pd.read_parquet(folder / name), wanted).groupby("replicate")["rank"].max()
    if cell.metric == "S":
        return (
            f"{np.quantile(worst, QUANTILES[cell.item]):g} over {len(worst)} replicates in {name}"
        )
    return f"{np.sum(worst <= cell.d)} of {len(worst)} replicates in {name}"


def _origin(name: str, record: Record) -> str:
    commit = (record["commit"] or "unknown")[:12] + (" with changes" if record["dirty"] else "")
    return (
        f"{name}\n  rule {record['rule']}, SHA-256 {record['sha256'][:12]}, "
        f"code {record['code'][:12]}, commit {commit}"
    )
