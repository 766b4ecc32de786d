from dcsis.replication.pipeline.job import Job, read_json, write_json
from dcsis.replication.render.data import read_analyses
from dcsis.replication.render.data_figures import features_figure
from dcsis.replication.render.style import write_figure


def run(job: Job) -> None:
    analyses = read_analyses(job)
    shown = next((analysis for analysis in analyses if analysis.method == "dcsis"), analyses[0])
    write_figure(job, "figure1", features_figure(shown))
    facts = {
        "label": shown.screening["label"],
        "published": read_json(job.input("example4.json")),
        "origin": job.origin(
            *(job.input(f"/{shown.method}/{n}.json") for n in ("screening", "fit"))
        ),
    }
    write_json(facts, job.output("facts/figure1.json"))
