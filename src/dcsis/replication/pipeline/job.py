"""What a workflow script is given."""

import json
import re
from dataclasses import dataclass
from pathlib import Path
from types import SimpleNamespace
from typing import Any


@dataclass(frozen=True)
class Job:
    rule: str
    settings: dict[str, Any]
    wildcards: dict[str, str]
    folder: Path
    threads: int
    # By the names in the rule: a path, or a list of them.
    input: SimpleNamespace
    # Drafts, which take their outputs' place once the job succeeds.
    output: SimpleNamespace

    def origin(self, *inputs: Path) -> dict[str, Any]:
        """The rule and data files that a table or figure names as its source."""
        files = [path.relative_to(self.folder).as_posix() for path in inputs]
        return {"rule": self.rule, "files": files}


def logged_seconds(log: Path, kind: str) -> float | None:
    """From a line such as "Processor seconds: 1.25". Times stand in logs, never in outputs."""
    found = re.search(rf"(?m)^{kind} seconds: ([\d.]+)$", log.read_text(errors="replace"))
    return float(found[1]) if found else None


def read_json(path: Path) -> Any:
    return json.loads(path.read_bytes())


def write_json(value: Any, path: Path) -> None:
    text = json.dumps(value, indent=1, ensure_ascii=False, allow_nan=False, default=_plain)
    path.write_bytes(f"{text}\n".encode())


def _plain(value: Any) -> Any:
    if hasattr(value, "tolist"):
        return value.tolist()
    raise TypeError(f"{type(value).__name__} cannot be written as JSON")
