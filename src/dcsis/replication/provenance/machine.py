"""The commit and the computer at the moment a job runs."""

import platform
import re
import subprocess
from pathlib import Path
from typing import Any

from dcsis.replication.project import actual, root


def describe() -> dict[str, Any]:
    return {**revision(), "cpu": cpu(), "system": f"{platform.system()} {platform.machine()}"}


def revision() -> dict[str, Any]:
    """The commit, and whether the tree differs from it. What cannot be known is None."""
    # An archive unpacked inside another repository must not take that one's commit.
    commit = _git("rev-parse", "HEAD") if actual(".git").exists() else None
    if commit:
        changes = _git("status", "--porcelain", "--", ".", ":!snapshot")
        return {"commit": commit, "dirty": None if changes is None else bool(changes)}
    # `git archive` writes the commit into this file; see .gitattributes.
    note = actual("workflow/archived-commit.txt")
    archived = note.read_text().strip() if note.exists() else ""
    return {"commit": archived if re.fullmatch("[0-9a-f]{40,}", archived) else None, "dirty": None}


def cpu() -> str:
    """The processor's name and, where Linux lists them, its model and widest vectors.

    A virtual machine may give one name to several generations.
    """
    info = Path("/proc/cpuinfo")
    text = info.read_text() if info.exists() else ""
    name = re.search(r"model name\s*: (.*)", text)
    vectors = [flag for flag in ("avx512f", "avx2", "asimd") if f" {flag}" in text]
    model = re.search(r"cpu family\s*: (\d+)\s+model\s*: (\d+)", text)
    details = ([f"family {model[1]}, model {model[2]}"] if model else []) + vectors[:1]
    described = name[1] if name else platform.processor() or platform.machine()
    return f"{described} ({', '.join(details)})" if details else described


def _git(*arguments: str) -> str | None:
    command = ["git", "-C", str(root()), "--no-optional-locks", *arguments]
    try:
        return subprocess.run(command, capture_output=True, text=True, check=True).stdout.strip()
    except (OSError, subprocess.CalledProcessError):
        return None
