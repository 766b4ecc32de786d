from dcsis.replication.pipeline.job import Job
from dcsis.replication.render.article import article_tables
from dcsis.replication.render.table_files import write_table
from dcsis.replication.study.metrics import read_cells


def run(job: Job) -> None:
    for name, table in article_tables(read_cells(job.input()), job.settings).items():
        write_table(job, name, table, job.origin(job.input()))
