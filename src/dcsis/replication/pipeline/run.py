"""Run one job: check its inputs, run its script, record its outputs, then put them in place."""

import argparse
import contextlib
import json
import runpy
import sys
import warnings
from pathlib import Path
from typing import Any

from dcsis.errors import InputError, MethodError
from dcsis.io.output import replacing
from dcsis.replication.pipeline.job import Job
from dcsis.replication.provenance import machine, records
from dcsis.replication.provenance.code import Code, code_of, shown


def run_job(spec: dict[str, Any], inputs: list[Path], outputs: list[Path]) -> None:
    folder = Path(spec.pop("folder"))
    del spec["given"]  # It only prompts reruns. The record has each file's hash as the job saw it.
    code = code_of(tuple(map(Path, spec.pop("roots"))))
    if code.digest != spec["code"]:
        raise InputError("The code was edited after the run began. Start the run again.")
    made, given = records.checked_inputs(folder, inputs)
    context = {"code_files": code.files, "inputs": made, "sources": given, **machine.describe()}
    with contextlib.ExitStack() as stack:
        drafts = {path: stack.enter_context(replacing(path)) for path in outputs}
        job = Job(spec["rule"], spec["settings"], spec["wildcards"], folder, inputs, drafts)
        loaded = set(sys.modules)
        runpy.run_path(spec["script"])["run"](job)
        _check_declared(set(sys.modules) - loaded, code)
        for path, draft in drafts.items():
            if not draft.stat().st_size:
                raise RuntimeError(f"{spec['script']} did not write {path}.")
            records.write_record(folder, path, draft, spec | context)


def _check_declared(modules: set[str], code: Code) -> None:
    """Code that the digest leaves out could change without anything being rerun."""
    ours = [sys.modules[name].__file__ for name in modules if name.startswith("dcsis.")]
    if missed := sorted({shown(Path(file)) for file in ours if file} - set(code.files)):
        raise InputError(
            f"The job used {', '.join(missed)} without importing it at the top of a file, so an "
            "edit there would rerun nothing."
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("spec", type=json.loads)
    parser.add_argument("--input", type=Path, nargs="*", default=[])
    parser.add_argument("--output", type=Path, nargs="+", required=True)
    arguments = parser.parse_args()
    warnings.formatwarning = lambda message, *_, **__: f"Warning: {message}\n"
    try:
        run_job(arguments.spec, arguments.input, arguments.output)
    except InputError as error:
        sys.exit(f"Error: {error}")
    except MethodError as error:
        # The traceback leads into the method's own code.
        sys.excepthook(type(error), error, error.__traceback__)
        sys.exit(f"Error: {error}")


if __name__ == "__main__":
    main()
