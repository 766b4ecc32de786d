import numpy as np

from dcsis.methods import load_method
from dcsis.replication.models import load_model
from dcsis.replication.pipeline.job import Job
from dcsis.replication.study.designs import Design
from dcsis.replication.study.simulation import screen_block


def run(job: Job) -> None:
    design = Design(job.settings["n"], int(job.wildcards["p"]), float(job.wildcards["rho"]))
    models = [load_model(model) for model in job.settings["models"]]
    method = load_method(job.settings["method"])
    ranks = screen_block(method, design, models, dict(np.load(job.input())))
    np.savez(job.output(), allow_pickle=False, p=design.p, rho=design.rho, **ranks)
