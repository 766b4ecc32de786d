from dcsis.replication.pipeline.entries import design_of, method_of
from dcsis.replication.pipeline.job import Job
from dcsis.replication.study.convergence import outcomes


def run(job: Job) -> None:
    law, method = design_of(job.settings["law"]), method_of(job.settings["method"])
    found = outcomes(law, method, job.settings["seed"], **job.settings["sizes"])
    found.to_csv(job.output.outcomes, index=False, lineterminator="\n")
