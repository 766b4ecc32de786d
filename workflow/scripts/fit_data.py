import warnings

import pandas as pd

from dcsis.errors import DataWarning
from dcsis.replication.pipeline.job import Job, write_json
from dcsis.replication.realdata.fitting import fit_data
from dcsis.replication.realdata.sources import load_data


def run(job: Job) -> None:
    # The ranking has reported these already.
    warnings.simplefilter("ignore", DataWarning)
    ranked = pd.read_parquet(job.input.ranking, columns=["feature"])["feature"]
    write_json(fit_data(load_data(job.settings, job.threads), ranked, job.settings), job.output.fit)
