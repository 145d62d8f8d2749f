"""A deployment's collector: it serves nodes that something else starts."""

import time
from collections.abc import Callable
from pathlib import Path

from coordinator.collecting.collector import Collector
from coordinator.collecting.server import Server
from coordinator.deploy.origin import Origin, remember, unfinished_network
from coordinator.deploy.packets.overlay import check_network
from coordinator.engines.run_loop import supervise
from coordinator.storage.config import CollectorConfig
from coordinator.storage.folder import RunFolder
from coordinator.storage.network import Network
from coordinator.storage.records import LogRecord, RunState
from coordinator.storage.result import Result
from dpda.errors import InputError
from dpda.report.upkeep import refreshing_report
from dpda.running.local import conclude, live_page
from dpda.scenario.faults import some
from node_daemon.process.config import ConfigError, Keyring, read_record


def run_collector(
    config_path: Path,
    on_log: Callable[[LogRecord], None],
    watch: Callable[[Collector, RunState], None],
    say: Callable[[str], None],
) -> Result:
    """Collect from nodes that something else starts. An unfinished run is picked up again."""
    config = read_record(config_path, CollectorConfig)
    keyring = _await_keyring(config, config_path, say)
    folder = RunFolder(config_path.parent / config.out)
    if folder.is_live():
        raise InputError(f"{folder.path}: another collector is writing this folder")
    origin = Origin.of(config_path, keyring)
    if network := unfinished_network(folder, origin):
        say(f"picking up the unfinished run in {folder.path}, at revision {network.revision}")
    elif folder.holds_a_run():
        say(f"the earlier run is now in {folder.set_aside()}")
    with folder.claimed():
        remember(folder, origin)
        with live_page(folder, config.web, config.url) as url, refreshing_report(watch) as watch:
            collector = Collector(
                network or config.network,
                folder,
                time.monotonic(),
                keep_running=config.keep_running,
                url=url and (config.url or url),
                on_log=on_log,
            )
            collector.check_change = _check_change
            server = Server(collector, config.listen, keyring, config.addresses)
            supervise(collector, server, config.timeout, watch, signal_ends_run=False)
        return conclude(collector, report=True)


def _check_change(running: Network, changed: Network) -> None:
    if new := [node for node in changed.plans if node not in running.plans]:
        raise InputError(
            f"it needs a new node: {some(new)}. A deployment's collector starts no process, "
            "so deploy the new scenario instead."
        )
    if changed.book and changed.book.on_machines:
        try:
            check_network(changed)
        except ConfigError as error:
            raise InputError(str(error)) from None


def _await_keyring(
    config: CollectorConfig, config_path: Path, say: Callable[[str], None]
) -> Keyring:
    keyring_path = config_path.parent / config.keyring
    if not keyring_path.exists():
        say(f"waiting for the keys in {keyring_path}")
        while not keyring_path.exists():
            time.sleep(0.25)
    keyring = read_record(keyring_path, Keyring)
    for place, known in (
        (f"{keyring_path}: public", keyring.public),
        (f"{config_path}: addresses", config.addresses),
    ):
        if missing := config.network.plans.keys() - known.keys():
            raise InputError(f"{place}: nothing for node {min(missing)!r}")
    return keyring
