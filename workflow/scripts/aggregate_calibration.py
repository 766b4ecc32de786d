import pandas as pd

from dcsis.replication.pipeline.job import Job
from dcsis.replication.study.error_rates import error_rates


def run(job: Job) -> None:
    rates = error_rates(pd.concat(map(pd.read_csv, job.input.cases)), job.settings["active"])
    rates.to_csv(job.output.summary, index=False, lineterminator="\n")
