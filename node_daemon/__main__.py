"""`dpda node CONFIG`: start one node's process."""

import argparse
import gc
import os
import signal
import sys
import threading
import time
from collections.abc import Sequence
from pathlib import Path

# Before numpy loads: a thread pool in each of a hundred processes only costs memory.
for _pool in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
    os.environ[_pool] = "1"

from node_daemon.model.reports import Log, Stamped, as_log, log_line  # noqa: E402
from node_daemon.process.config import ConfigError, Keyring, NodeConfig, read_record  # noqa: E402
from node_daemon.process.daemon import Daemon  # noqa: E402
from node_daemon.process.limits import LimitError  # noqa: E402


def main(arguments: Sequence[str]) -> int:
    parser = argparse.ArgumentParser(prog="dpda node", description="Run one node.")
    parser.add_argument("config", type=Path)
    parser.add_argument(
        "--launched-on",
        type=int,
        metavar="DESCRIPTOR",
        help="for the local launcher: listen on this socket, and exit when standard input closes",
    )
    options = parser.parse_args(arguments)
    launched = options.launched_on is not None
    # A node has nothing to save, and SCS would swallow a KeyboardInterrupt.
    for number in (signal.SIGTERM, signal.SIGINT):
        signal.signal(number, lambda received, _: os._exit(128 + received if launched else 0))
    if launched:
        threading.Thread(target=_follow_launcher, daemon=True).start()

    def echo(stamped: Stamped) -> None:
        log = as_log(stamped.report)
        if log and log.level != "debug" and not launched:
            line = log_line(stamped.time, config.plan.name, log.level, stamped.round, log.message)
            print(line, file=sys.stderr, flush=True)

    try:
        config = read_record(options.config, NodeConfig)
        keyring_path = options.config.parent / config.keyring
        if not keyring_path.exists():
            echo(Stamped(time.time(), 0, Log("info", f"waiting for the keys in {keyring_path}")))
            while not keyring_path.exists():
                time.sleep(0.25)
        keyring = read_record(keyring_path, Keyring)
        for link in config.plan.links:
            if link.neighbour not in config.peers:
                raise ConfigError(f"{options.config}: peers: no address for {link.neighbour!r}")
        if unknown := config.peers.keys() - keyring.public.keys():
            raise ConfigError(f"{keyring_path}: public: no key for {min(unknown)!r}")
        daemon = Daemon(config, keyring, echo, options.launched_on, options.config.parent)
        gc.freeze()  # or each full collection walks every module, while the neighbours wait
        daemon.run()
    except (ConfigError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2 if isinstance(error, ConfigError | LimitError) else 1
    return 0


def _follow_launcher() -> None:
    """The launcher holds the other end of standard input, so this notices even its SIGKILL."""
    os.read(0, 1)
    os._exit(1)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
