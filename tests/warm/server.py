"""Run each request in a fork of this process, which has imported the libraries but not dcsis.

Importing them is most of what a small job costs, and the workflow's tests start hundreds.
"""

import gc
import importlib
import json
import os
import runpy
import signal
import socket
import sys
import traceback

LIBRARIES = """
    matplotlib.backends.backend_pdf matplotlib.backends.backend_svg matplotlib.figure numba pandas
    pyarrow.parquet pygam scipy.stats sklearn.datasets sklearn.svm typer yaml
"""


def run(client):
    for number, stream in enumerate(socket.recv_fds(client, 1, 3)[1]):
        os.dup2(stream, number)
    sys.argv, folder, environment, sys.path[:] = json.load(client.makefile())
    os.chdir(folder)
    os.environ.clear()
    os.environ.update(environment)
    try:
        runpy.run_module(sys.argv[0], run_name="__main__", alter_sys=True)
    except SystemExit as stop:
        if isinstance(stop.code, int | None):
            return stop.code or 0
        print(stop.code, file=sys.stderr)
        return 1
    except Exception:
        traceback.print_exc()
        return 1
    return 0


def serve(listener):
    for name in LIBRARIES.split():
        importlib.import_module(name)
    gc.freeze()
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)
    while True:
        with listener.accept()[0] as client:
            if not os.fork():
                signal.signal(signal.SIGCHLD, signal.SIG_DFL)
                client.sendall(b"%d" % run(client))
                os._exit(0)


if __name__ == "__main__":
    serve(socket.socket(fileno=int(sys.argv[1])))
