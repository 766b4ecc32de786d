"""Time functions and the command."""

import os
import subprocess
import sys
import tempfile
import time
from typing import NamedTuple


class Cost(NamedTuple):
    seconds: float
    cpu: float
    megabytes: float


def command_cost(arguments):
    """Of `dcsis screen` in a process of its own."""
    command = [sys.executable, "-m", "dcsis.cli", "screen", *arguments]
    with tempfile.TemporaryFile("w+") as log:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=log, stderr=log)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode:
            log.seek(0)
            sys.exit(log.read())
    peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return Cost(seconds, usage.ru_utime + usage.ru_stime, peak / 1e6)


def best_times(functions, rounds=7, seconds=0.25, clock=time.process_time):
    """The fastest call of each function, in CPU time. Each is called once first, to compile it.

    They take turns, so that a busy moment of the machine slows them alike.
    """
    best = dict.fromkeys(functions, float("inf"))
    for function in functions.values():
        function()
    for _ in range(rounds):
        for name, function in functions.items():
            turn_ends = clock() + seconds
            while (start := clock()) < turn_ends:
                function()
                best[name] = min(best[name], clock() - start)
    return best


def print_table(headings, rows):
    for row in [headings, ["---"] * len(headings), *rows]:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
    print()
