from dcsis.replication.pipeline.job import Job
from dcsis.replication.study.calibration import discoveries


def run(job: Job) -> None:
    columns, n = job.wildcards["columns"], int(job.wildcards["n"])
    discoveries(columns, n, **job.settings).to_csv(job.output(), index=False, lineterminator="\n")
