"""Hand `python -m dcsis...` over to server.py, if WARM_PYTHON names its socket."""

import json
import os
import socket
import sys

_arguments = [word for word in sys.orig_argv[1:] if word != "-P"]
if os.environ.get("WARM_PYTHON") and " ".join(_arguments[:2]).startswith("-m dcsis."):
    with socket.socket(socket.AF_UNIX) as _server:
        _server.connect(os.environ["WARM_PYTHON"])
        socket.send_fds(_server, [b"."], [0, 1, 2])
        _server.sendall(
            json.dumps([_arguments[1:], os.path.realpath("."), {**os.environ}, sys.path]).encode()
        )
        _server.shutdown(socket.SHUT_WR)
        os._exit(int(_server.recv(8) or 1))
