"""Records as today's code reads them, whichever release wrote them."""

from typing import Any

from dcsis.replication import project
from dcsis.replication.designs import ARTICLE
from dcsis.replication.pipeline.plan import method_entry, named
from dcsis.replication.provenance.records import Record


def block_settings(generated: Record, screened: Record) -> dict[str, Any]:
    """The seed, signs, designs, models and method of a screened block."""
    settings = generated["settings"] | screened["settings"]
    if "reads" in generated:
        return settings
    # The first release knew one design, and gave models and methods as the configuration did.
    columns = {"p": int(generated["wildcards"]["p"]), "rho": float(generated["wildcards"]["rho"])}
    design = {"code": project.shown(project.find(ARTICLE, "design")[1]), "n": settings["n"]}
    design |= {"p": columns["p"], "parameters": {"rho": columns["rho"]}, "columns": columns}
    return settings | {
        "designs": {ARTICLE: design},
        "models": named(settings["models"], "model"),
        "method": method_entry(settings["method"])[1],
    }


def study_size(summary: Record) -> int:
    """The number of rows in the experiment behind a summary."""
    return summary["settings"].get("experiment", summary["settings"])["n"]
