"""Let Ctrl-C, which only the main thread sees, stop long loops in the other threads."""

import threading

_local = threading.local()


class Interrupted(BaseException):
    """Another thread has failed or was interrupted, so this one's work is not wanted."""


def watch(stop: threading.Event) -> None:
    """Make `stop_if_interrupted` raise in this thread once the event is set."""
    _local.stop = stop


def stop_if_interrupted() -> None:
    if hasattr(_local, "stop") and _local.stop.is_set():
        raise Interrupted
