import pandas as pd

from dcsis.replication.pipeline.job import Job, write_json
from dcsis.replication.render.study_facts import kept_table, study_facts
from dcsis.replication.render.study_figures import agreement_figure, model_size_figure
from dcsis.replication.render.style import write_figure
from dcsis.replication.render.table_files import write_table
from dcsis.replication.study.metrics import read_cells


def run(job: Job) -> None:
    cells, ranks, study = job.input.agreement, job.input.ranks, job.settings["study"]
    write_figure(job.output.agreement, agreement_figure(read_cells(cells), study))
    write_figure(job.output.model_size, model_size_figure(pd.read_parquet(ranks), study))
    write_table(job.output.table, kept_table(pd.read_parquet(ranks), study), job.origin(ranks))
    facts = study_facts(read_cells(cells), pd.read_parquet(ranks), study)
    origins = {"agreement": job.origin(cells), "model_size": job.origin(ranks)}
    write_json(facts | {"origins": origins}, job.output.facts)
