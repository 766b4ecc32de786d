from dcsis.replication.pipeline.job import Job
from dcsis.replication.render.article import article_tables
from dcsis.replication.render.table_files import write_table
from dcsis.replication.study.metrics import read_cells


def run(job: Job) -> None:
    for name, table in article_tables(read_cells(job.input.summary), job.settings["study"]).items():
        write_table(getattr(job.output, name), table, job.origin(job.input.summary))
