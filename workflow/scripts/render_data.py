from dcsis.replication.pipeline.job import Job, write_json
from dcsis.replication.render.data import data_facts, fits_table, ranking_table, read_analyses
from dcsis.replication.render.data_figures import screening_figure
from dcsis.replication.render.style import write_figure
from dcsis.replication.render.table_files import write_table


def run(job: Job) -> None:
    name, analyses = job.wildcards["dataset"], read_analyses(job)
    ranking, fits = job.origin(job.input("ranking.csv")), job.origin(job.input("fits.csv"))
    write_table(job, f"ranking-{name}", ranking_table(analyses), ranking)
    write_table(job, f"fits-{name}", fits_table(analyses), fits)
    # The cardiomyopathy genes have Figure 1 to themselves.
    figure = screening_figure(analyses[0], with_features=name != "cardiomyopathy")
    write_figure(job, f"screening-{name}", figure)
    origin = job.origin(job.input("ranking.csv"), job.inputs_ending("screening.json")[0])
    facts = data_facts(name, analyses, job.settings) | {"origin": origin}
    write_json(facts, job.output(f"facts/data-{name}.json"))
