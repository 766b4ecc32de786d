"""Stop before `make` sets up an environment in which the lock file cannot be installed."""

import platform
import shutil
import sys

SUPPORTED = (
    "`make` supports Python 3.11 to 3.13, or 3.14 with a C compiler, on Linux (x86-64 or ARM) and "
    "on Macs with Apple's processors."
)


def problem(version, system, machine, has_compiler):
    if not (3, 11) <= version <= (3, 14):
        return "This is Python {}.{}. Name another, as in: make PYTHON=python3.12".format(*version)
    if version == (3, 14) and not has_compiler:
        return "This is Python 3.14, with no C compiler. Install one, or: make PYTHON=python3.13"
    if system == "Darwin" and machine != "arm64":
        return "This Python is for Intel Macs, for which Numba no longer has builds."
    if system == "Windows":
        return "On Windows, use WSL."
    return None


if __name__ == "__main__":
    found = problem(sys.version_info[:2], platform.system(), platform.machine(), shutil.which("cc"))
    sys.exit(found and SUPPORTED + "\n" + found)
