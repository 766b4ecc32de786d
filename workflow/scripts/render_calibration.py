import pandas as pd

from dcsis.replication.pipeline.job import Job, write_json
from dcsis.replication.render.calibration import (
    adjustment_table,
    calibration_facts,
    calibration_table,
)
from dcsis.replication.render.table_files import write_table


def run(job: Job) -> None:
    rates = pd.read_csv(job.input.summary)
    write_table(job.output.table, calibration_table(rates), job.origin(job.input.summary))
    write_table(job.output.adjustment, adjustment_table(rates), job.origin(job.input.summary))
    write_json(calibration_facts(rates, job.settings["calibration"]), job.output.facts)
