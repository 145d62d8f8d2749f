"""An ordinary web server, which knows nothing of rungs or rates.

python -m benchmarks.video.webserver FOLDER PORT [CONGESTION_CONTROL]
"""

import socket
import sys
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

from node_daemon.process.kernel.addressing import UNMANAGED_MARK


class Files(SimpleHTTPRequestHandler):
    protocol_version = "HTTP/1.1"  # keeps connections open
    disable_nagle_algorithm = True


def serve(folder: str, port: str, congestion_control: str | None = None) -> None:
    """With a congestion control, its packets have the wires as if there were no dpda."""
    with ThreadingHTTPServer(("", int(port)), partial(Files, directory=folder), False) as server:
        if congestion_control:
            name = congestion_control.encode()
            server.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_CONGESTION, name)
            server.socket.setsockopt(socket.SOL_SOCKET, socket.SO_MARK, UNMANAGED_MARK)
        server.request_queue_size = socket.SOMAXCONN
        server.socket.bind(("", int(port)))  # its own way would look our name up
        server.server_activate()
        print(f"Serving {folder}", flush=True)
        server.serve_forever()


if __name__ == "__main__":
    serve(*sys.argv[1:])
