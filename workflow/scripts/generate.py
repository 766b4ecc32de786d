import numpy as np

from dcsis.replication.models import load_model
from dcsis.replication.pipeline.job import Job
from dcsis.replication.study.designs import Design
from dcsis.replication.study.simulation import generate_block


def run(job: Job) -> None:
    settings, block = job.settings, job.wildcards
    design = Design(settings["n"], int(block["p"]), float(block["rho"]))
    models = [load_model(model) for model in settings["models"]]
    replicates = range(int(block["first"]), int(block["last"]) + 1)
    data = generate_block(settings["seed"], design, models, replicates, settings["signs"])
    np.savez(job.output(), allow_pickle=False, **data)
