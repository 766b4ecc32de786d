from dcsis.errors import InputError
from dcsis.replication.pipeline.fetching import fetch_all
from dcsis.replication.pipeline.job import Job, write_json


def run(job: Job) -> None:
    found = fetch_all(job.settings["datasets"])
    for status in found.values():
        if not status["available"] and job.settings["if_unavailable"] == "error":
            raise InputError(f"{status['reason']} {status['remedy']}")
    write_json(found, job.output.sources)
