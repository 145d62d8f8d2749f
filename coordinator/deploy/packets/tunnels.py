"""A link between two machines: a VXLAN device in a node's namespace, whose socket stays outside."""

import socket
from collections.abc import Collection
from dataclasses import dataclass
from ipaddress import ip_address

from coordinator.deploy.packets.overlay import IpAddress, Overlay
from node_daemon.process.kernel.addressing import hardware_address
from node_daemon.process.kernel.queues import MTU
from node_daemon.process.kernel.tools import KernelError

FAMILIES = {4: socket.AF_INET, 6: socket.AF_INET6}
OVERHEAD = {4: 50, 6: 70}  # bytes that a tunnel adds to each packet
GROUP = 77  # of devices: all of a namespace's tunnels can then be deleted at once
LEAST_MTU = 1280  # IPv6 needs it; over a narrower network, the tunnel's packets are fragmented
MTU_OPTIONS = {4: (socket.IPPROTO_IP, 14), 6: (socket.IPPROTO_IPV6, 24)}  # IP_MTU, IPV6_MTU


def look_up(overlay: Overlay, own: str) -> dict[str, IpAddress]:
    """The address of each host. This machine's `own` is left out if it has only loopback's."""
    ends = {}
    for host in dict.fromkeys(overlay.hosts.values()):
        try:
            answers = socket.getaddrinfo(host.strip("[]"), None, type=socket.SOCK_DGRAM)
        except socket.gaierror as error:
            if host == own:
                continue
            raise KernelError(f"cannot look up {host}: {error.strerror}") from None
        found = [ip_address(answer[4][0]) for answer in answers]
        if usable := [address for address in found if host != own or not address.is_loopback]:
            ends[host] = min(usable, key=lambda each: (each.version, each))  # as the others choose
    return ends


@dataclass(frozen=True)
class Path:
    """The way from this machine to another."""

    local: IpAddress
    remote: IpAddress
    port: int

    @classmethod
    def to(
        cls, remote: IpAddress, port: int, own: IpAddress | None, present: Collection[IpAddress]
    ) -> "Path":
        """From `own`, which is all that the far end accepts, unless that is a NAT's address."""
        anywhere = type(remote)(0)
        return cls(own if own and own in present else anywhere, remote, port)

    def mtu(self) -> int:
        """Of a tunnel along it, by this machine's route and by what it has learnt of the path."""
        version = self.remote.version
        with socket.socket(FAMILIES[version], socket.SOCK_DGRAM) as probe:
            try:
                probe.bind((str(self.local), 0))
                probe.connect((str(self.remote), self.port))  # which sends nothing
                outer = probe.getsockopt(*MTU_OPTIONS[version])
            except OSError:
                outer = MTU  # there is no route yet
        return min(max(outer - OVERHEAD[version], LEAST_MTU), MTU)

    def kind(self, own: int, neighbour: int) -> str:
        """For `ip link add`. It may learn, but `far_end` leaves it no room to."""
        low, high = sorted((own, neighbour))
        identity = f"id {low << 12 | high} dstport {self.port} local {self.local}"
        return f"group {GROUP} type vxlan {identity} learning maxaddress 2"

    def far_end(self, device: str, neighbour: int) -> list[str]:
        """For `bridge`. The first entry takes all that is sent.

        By the second, a device that learns drops the neighbour's frames from any other address.
        The node drops the frames that are not the neighbour's.
        """
        senders = "00:00:00:00:00:00", hardware_address(neighbour)
        return [f"fdb add {each} dev {device} dst {self.remote} permanent" for each in senders]
