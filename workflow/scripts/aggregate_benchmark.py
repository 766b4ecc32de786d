import pandas as pd

from dcsis.replication.benchmark.summary import real_scores, summarise
from dcsis.replication.pipeline.job import Job


def run(job: Job) -> None:
    names = dict.fromkeys(["method", "dataset", "evaluator"], str)
    scores = [pd.read_csv(path, dtype=names, keep_default_na=False) for path in job.input.scores]
    real = real_scores(pd.concat(scores))
    real.to_csv(job.output.real, index=False, lineterminator="\n")
    ranks = {path.parent.name: pd.read_parquet(path) for path in job.input.experiments}
    summary = summarise(real, ranks, job.settings["n"], job.settings["reference"])
    summary.to_csv(job.output.summary, index=False, lineterminator="\n")
