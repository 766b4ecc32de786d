import pandas as pd

from dcsis.replication.pipeline.job import Job, write_json
from dcsis.replication.render.calibration import calibration_facts, calibration_table
from dcsis.replication.render.table_files import write_table


def run(job: Job) -> None:
    rates = pd.read_csv(job.input())
    write_table(job, "calibration", calibration_table(rates), job.origin(job.input()))
    write_json(calibration_facts(rates, job.settings), job.output("facts/calibration.json"))
