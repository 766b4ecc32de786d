import pandas as pd

from dcsis.replication.benchmark.summary import read_scores, real_scores, summarise
from dcsis.replication.pipeline.job import Job


def run(job: Job) -> None:
    real = real_scores(pd.concat(map(read_scores, job.input.scores)))
    real.to_csv(job.output.real, index=False, lineterminator="\n")
    ranks = {path.parent.name: pd.read_parquet(path) for path in job.input.experiments}
    summary = summarise(real, ranks, job.settings["n"], job.settings["reference"])
    summary.to_csv(job.output.summary, index=False, lineterminator="\n")
