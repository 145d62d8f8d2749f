"""Whether a machine can carry packets. Nothing here changes it."""

import contextlib
import errno
import os
import re
import socket
import time
from collections.abc import Collection, Iterator, Mapping
from pathlib import Path

from coordinator.deploy.packets import survey
from coordinator.deploy.packets.overlay import IpAddress, Overlay, captures
from coordinator.deploy.packets.tunnels import FAMILIES
from coordinator.engines.lab.namespaces import Namespaces
from coordinator.engines.lab.requirements import check_features, missing_programs
from node_daemon.model.match import prefix
from node_daemon.model.plan import Plan
from node_daemon.process.kernel.tools import KernelError, Tools

CAP_NET_ADMIN = 12
LINGERING = 5.0  # seconds for which the kernel may keep the devices of a bundle that was killed


def obstacles(
    overlay: Overlay, plans: Collection[Plan], ends: Mapping[str, IpAddress]
) -> Iterator[str]:
    """What trying again will not mend."""
    yield from captures(overlay.prefixes, ends)
    if len({address.version for address in ends.values()}) > 1:
        listed = ", ".join(f"{host} is {address}" for host, address in ends.items())
        yield f"the machines must be all on IPv4, or all on IPv6: {listed}"
    needed = _versions(overlay) | {address.version for address in ends.values()}
    if not needed.issubset(survey.versions()):
        yield "the prefixes or the machines' addresses need IPv6, which this kernel has turned off"
    lacking = missing_programs("bridge", *["setpriv"] * bool(os.geteuid()))
    if not _has_capability(CAP_NET_ADMIN):
        lacking.append(
            "carrying packets needs the capability CAP_NET_ADMIN; "
            "use the bundle's systemd unit, or run it as root"
        )
    yield from lacking
    if not lacking:
        try:
            check_features("a node", any(link.shared for plan in plans for link in plan.links))
            _try_a_tunnel(overlay.port)
        except KernelError as error:
            yield str(error)


def cautions(overlay: Overlay) -> Iterator[str]:
    for version in sorted(_versions(overlay).intersection(survey.versions())):
        if not survey.is_on(version, "forwarding"):
            yield (
                f"net.ipv{version}.conf.all.forwarding is 0, so this machine carries only its own "
                f"IPv{version} packets, and none for hosts behind it"
            )


def await_room(port: int, version: int, devices: Collection[str], wait: float = LINGERING) -> None:
    """Raise if the tunnels' port, or the name of one of our `devices`, stays taken."""
    deadline = time.monotonic() + wait
    while taken := _taken(port, version, devices):
        if time.monotonic() > deadline:
            raise KernelError(
                f"{taken} is in use; stop what uses it, or deploy with another --port"
            )
        time.sleep(0.1)


def _taken(port: int, version: int, devices: Collection[str]) -> str | None:
    for _, name in socket.if_nameindex():
        if name in devices:
            return f"the device {name}"
    with socket.socket(FAMILIES[version], socket.SOCK_DGRAM) as probe:
        try:
            probe.bind(("", port))
        except OSError as error:
            if error.errno == errno.EADDRINUSE:
                return f"UDP port {port}"
    return None


def _versions(overlay: Overlay) -> set[int]:
    return {prefix(each).version for own in overlay.prefixes.values() for each in own}


def _has_capability(number: int) -> bool:
    found = re.search(r"CapEff:\s*(\w+)", Path("/proc/self/status").read_text())
    return bool(found and int(found[1], 16) >> number & 1)


def _try_a_tunnel(port: int) -> None:
    """It is never up, and goes with its namespace."""
    with contextlib.closing(Namespaces()) as namespaces:
        trial = namespaces.provide(["trial"])
        kind = f"type vxlan id 0 dstport {port}"
        try:
            Tools().ip([f"link add trial netns {trial.path('trial')} {kind}"])
        except KernelError as error:
            raise KernelError(
                f"a node needs VXLAN tunnels, which this kernel refuses ({error}); "
                "run `modprobe vxlan` as root, or use a kernel that has vxlan"
            ) from None
        Tools(trial.command("trial")).ip(["link delete trial"])
