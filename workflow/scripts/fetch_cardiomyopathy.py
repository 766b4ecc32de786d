from dcsis.replication.pipeline.job import Job, write_json
from dcsis.replication.realdata.files import CHECKSUMS, HOW_TO_SUPPLY, SOURCE, Unavailable, obtain


def run(job: Job) -> None:
    status = {"available": True, "source": SOURCE, "sha256": CHECKSUMS}
    try:
        obtain()
    except Unavailable as error:
        if job.settings["if_unavailable"] == "error":
            raise Unavailable(f"{error} {HOW_TO_SUPPLY}") from None
        status |= {"available": False, "reason": str(error), "remedy": HOW_TO_SUPPLY}
    write_json(status, job.output())
