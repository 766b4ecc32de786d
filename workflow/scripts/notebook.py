import json
import os

import nbformat
from nbclient import NotebookClient
from nbconvert import HTMLExporter

from dcsis.replication.pipeline.job import Job


def run(job: Job) -> None:
    name = job.wildcards["notebook"]
    os.environ["DCSIS_FOLDER"] = str(job.folder.resolve())
    os.environ["DCSIS_SETTINGS"] = json.dumps(job.settings)
    notebook = nbformat.read(f"notebooks/{name}.ipynb", as_version=4)
    NotebookClient(notebook, record_timing=False, coalesce_streams=True).execute(cwd="notebooks")
    # With no scripts to fetch, the page is whole without a network.
    exporter = HTMLExporter(mathjax_url="", require_js_url="", mermaid_js_url="")
    page, _ = exporter.from_notebook_node(notebook, {"metadata": {"name": name}})
    job.output().write_bytes(page.encode())
