"""Reading a machine's routes, addresses and settings."""

import json
from ipaddress import ip_address, ip_network
from pathlib import Path
from typing import Any

from coordinator.deploy.packets.overlay import IpAddress
from coordinator.deploy.packets.routes import PROTOCOL, Ordinary, Surroundings
from node_daemon.model.match import Prefix
from node_daemon.process.kernel.tools import Tools

SETTINGS = Path("/proc/sys/net")
EVERYWHERE = {4: "0.0.0.0/0", 6: "::/0"}
CONNECTED, UNICAST = "2", "1"  # the kernel's numbers for a route's protocol and type


def versions() -> tuple[int, ...]:
    """Of IP, that this kernel has."""
    return (4, 6) if (SETTINGS / "ipv6").exists() else (4,)


def is_on(version: int, setting: str) -> bool:
    return int((SETTINGS / f"ipv{version}/conf/all" / setting).read_text()) > 0


def addresses() -> list[IpAddress]:
    devices = json.loads(Tools().run("ip", "-json", "address"))
    held = (each for device in devices for each in device.get("addr_info", ()))
    return [ip_address(each["local"]) for each in held if not each.get("tentative")]


def survey() -> tuple[Surroundings, set[tuple[Prefix, str]]]:
    """Also gives the main table's routes that are ours, each as its destination and device."""
    ordinary, ours = [], set()
    for version in versions():
        for route in json.loads(Tools().run("ip", f"-{version}", "-json", "-N", "route") or "[]"):
            destination = ip_network(route["dst"].replace("default", EVERYWHERE[version]))
            if route.get("protocol") == str(PROTOCOL):
                ours.add((destination, route.get("dev", "")))
            else:
                ordinary.append(_ordinary(destination, route))
    return Surroundings(ordinary, addresses(), is_on(4, "rp_filter")), ours


def _ordinary(destination: Prefix, route: dict[str, Any]) -> Ordinary:
    if route.get("type", UNICAST) != UNICAST:
        return Ordinary(destination, "refusing")
    return Ordinary(destination, "connected" if route.get("protocol") == CONNECTED else "onward")
