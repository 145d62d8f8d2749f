"""A round on the `processes` engine, against a bare encrypted exchange on the same graph."""

import multiprocessing
import statistics
import sys
import time
from collections.abc import Sequence
from multiprocessing.connection import Connection

import zmq

Peer = tuple[int, bytes]  # port, public key

SCENARIOS = ("abilene", "geant")
EXCHANGES = 1000
REPEATS = 3


def bare_node(pipe: Connection, payload_bytes: int) -> None:
    """Send each neighbour a message, wait for one from each, and do nothing else."""
    context = zmq.Context()
    public, secret = zmq.curve_keypair()
    inbox = context.socket(zmq.PULL)
    inbox.curve_secretkey, inbox.curve_server = secret, True
    pipe.send((inbox.bind_to_random_port("tcp://127.0.0.1"), public))
    links = []
    for port, key in pipe.recv():
        link = context.socket(zmq.PUSH)
        link.curve_secretkey, link.curve_publickey, link.curve_serverkey = secret, public, key
        link.connect(f"tcp://127.0.0.1:{port}")
        links.append(link)
    # A neighbour is at most one exchange ahead, so the first byte tells the two apart.
    messages, arrived = [bytes([parity]) * payload_bytes for parity in (0, 1)], [0, 0]
    began = 0.0
    for exchange in range(-100, EXCHANGES):
        if exchange == 0:
            began = time.perf_counter()
        parity = exchange % 2
        for link in links:
            link.send(messages[parity])
        while arrived[parity] < len(links):
            arrived[inbox.recv()[0]] += 1
        arrived[parity] = 0
    pipe.send(time.perf_counter() - began)
    pipe.recv()


def bare_exchange(neighbours: dict[str, list[str]], payload_bytes: int) -> float:
    """Seconds for one exchange."""
    spawner, pipes, processes = multiprocessing.get_context("spawn"), {}, []
    for name in neighbours:
        pipes[name], theirs = spawner.Pipe()
        processes.append(
            spawner.Process(target=bare_node, args=(theirs, payload_bytes), daemon=True)
        )
        processes[-1].start()
    peers: dict[str, Peer] = {name: pipe.recv() for name, pipe in pipes.items()}
    for name, pipe in pipes.items():
        pipe.send([peers[neighbour] for neighbour in neighbours[name]])
    seconds: float = max(pipe.recv() for pipe in pipes.values())
    for process in processes:
        process.terminate()
        process.join()
    return seconds / EXCHANGES


def main(names: Sequence[str] = ()) -> None:
    # Imported here, so that the bare processes load ZeroMQ alone.
    import dpda
    from benchmarks.common import case, print_table
    from dpda.running.plans import settings_for, split

    def row(name: str) -> Sequence[object]:
        scenario = case(name)
        neighbours = split(scenario, settings_for(scenario)).neighbours()
        pairs = []
        for _ in range(REPEATS):
            run = dpda.solve(scenario)
            size = run.bytes_sent // (run.exchanges * sum(map(len, neighbours.values())))
            pairs.append((run.seconds / run.rounds, bare_exchange(neighbours, size)))
        ours, bare = (statistics.median(times) for times in zip(*pairs, strict=True))
        ratio = statistics.median(ours / bare for ours, bare in pairs)
        return name, len(neighbours), size, f"{ours * 1e3:.2f}", f"{bare * 1e3:.2f}", f"{ratio:.2f}"

    header = "scenario", "processes", "bytes a link", "round (ms)", "bare exchange (ms)", "ratio"
    print_table(header, map(row, names or SCENARIOS))


if __name__ == "__main__":
    main(sys.argv[1:])
