from dcsis.replication.pipeline.entries import design_of, method_of
from dcsis.replication.pipeline.job import Job
from dcsis.replication.study.calibration import discoveries


def run(job: Job) -> None:
    case, method = job.settings["case"], method_of(job.settings["method"])
    sizes = case["active"], case["fdr"], case["replicates"]
    design = design_of(case["design"])
    found = discoveries(case["scenario"], design, method, job.settings["seed"], *sizes)
    found.to_csv(job.output.found, index=False, lineterminator="\n")
