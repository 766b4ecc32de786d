"""The manifest: every output's record, with the configuration and packages of the run."""

import json
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from dcsis.errors import InputError
from dcsis.io.output import replacing
from dcsis.replication.provenance import machine, packages, records

Manifest = dict[str, Any]
FORMAT_VERSION = 1
MANIFEST = "results/manifest.json"


def write_manifest(folder: Path, outputs: Iterable[Path], run: dict[str, Any]) -> None:
    """`run` holds the resolved config, and the files and overrides that it came from."""
    made, _ = records.checked_inputs(folder, outputs)
    described = {name: records.read_record(folder, name) or {} for name in sorted(made)}
    # Many outputs share their code, so its files are listed once, under its digest.
    code = {record["code"]: record.pop("code_files") for record in described.values()}
    versions = {name: packages.installed(name) for name in packages.locked()}
    manifest = {
        "format_version": FORMAT_VERSION,
        **machine.describe(),
        **run,
        "packages": {name: version for name, version in versions.items() if version != "unknown"},
        "outputs": described,
        "code": code,
    }
    with replacing(folder / MANIFEST) as draft:
        draft.write_text(json.dumps(manifest, indent=1) + "\n")


def read_manifest(path: Path) -> Manifest:
    try:
        manifest = json.loads(path.read_bytes())
    except FileNotFoundError:
        raise InputError(
            f"There is no {path}. A complete run of the workflow writes it; "
            "--folder names another run's folder."
        ) from None
    except ValueError as error:
        raise InputError(f"{path} is damaged: {error}. `make resume` writes it again.") from None
    version = manifest.get("format_version") if isinstance(manifest, dict) else None
    if version != FORMAT_VERSION:
        raise InputError(
            f"{path} has format version {version}, and this dcsis reads version {FORMAT_VERSION}."
        )
    return manifest
