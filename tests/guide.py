"""Read the examples out of the documentation, so that tests run what readers see."""

import os
import re
import subprocess
from pathlib import Path

ROOT = Path(__file__).parents[1]


def code_blocks(page, language):
    text = (ROOT / page).read_text(encoding="utf-8")
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```$", text)


def example_from(page, file_name):
    """The block whose first line is a comment with this file's name."""
    blocks = code_blocks(page, r"\w+")
    (block,) = [block for block in blocks if block.partition("\n")[0].endswith(file_name)]
    return block


def follow(page, folder, commands, environment=os.environ):
    """Save or run each block in turn. A text block is part of what the one before it printed."""
    environment = {**environment, "PATH": f"{commands}{os.pathsep}{environment['PATH']}"}
    text, printed = (ROOT / page).read_text(encoding="utf-8"), []
    for language, block in re.findall(r"(?ms)^```(\w+)\n(.*?)^```$", text):
        if name := re.match(r"# (\S+\.(?:py|yaml))\n", block):
            (folder / name[1]).write_text(block)
        elif language == "text":
            for line in block.splitlines():
                assert " ".join(line.split()) in " ".join(printed[-1].split())
        else:
            command = {"sh": ["bash", "-ec"], "python": [commands / "python", "-c"]}[language]
            streams = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
            done = subprocess.run([*command, block], cwd=folder, env=environment, **streams)
            assert done.returncode == 0, done.stdout[-4000:]
            printed.append(done.stdout)
    return "\n".join(printed)
