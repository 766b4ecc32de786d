import json
import os
import sys

import nbformat
from jupyter_client.kernelspec import KernelSpec
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbconvert import HTMLExporter

from dcsis.replication.pipeline.job import Job
from dcsis.replication.project import actual


class OwnKernel(AsyncKernelManager):
    """This very Python. A kernel named python3 could be that of any environment."""

    @property
    def kernel_spec(self) -> KernelSpec:
        command = [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"]
        return KernelSpec(argv=command, language="python")


def run(job: Job) -> None:
    settings = job.settings["notebook"]
    os.environ["DCSIS_FOLDER"] = str(job.folder.resolve())
    os.environ["DCSIS_SETTINGS"] = json.dumps(settings)
    notebook = nbformat.read(actual(settings["code"]), as_version=4)
    options = {"record_timing": False, "coalesce_streams": True}
    NotebookClient(notebook, kernel_manager_class=OwnKernel, **options).execute()
    # With no scripts to fetch, the page is whole without a network.
    exporter = HTMLExporter(mathjax_url="", require_js_url="", mermaid_js_url="")
    resources = {"metadata": {"name": job.wildcards["notebook"]}}
    job.output.page.write_bytes(exporter.from_notebook_node(notebook, resources)[0].encode())
