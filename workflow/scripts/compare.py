import pandas as pd

from dcsis.replication.pipeline.job import Job
from dcsis.replication.study.agreement import compare, verdict
from dcsis.replication.study.metrics import read_cells


def run(job: Job) -> None:
    summary, published = read_cells(job.input.summary), read_cells(job.input.published)
    cells = compare(summary, pd.read_parquet(job.input.ranks), published, job.settings["n"])
    cells.to_csv(job.output.agreement, index=False, lineterminator="\n")
    print(verdict(cells))
