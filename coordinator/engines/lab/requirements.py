"""Whether this machine can hold a lab. Each kernel feature is tried in a namespace of its own."""

import contextlib
import sys

from coordinator.engines.lab.namespaces import Namespaces
from coordinator.storage.network import Network
from node_daemon.process.kernel.tools import PACKAGES, KernelError, Tools, find_program

_RULE = "add table ip t; add chain ip t c { type route hook output priority 0; }; add rule ip t c"
_BOTH = "add table inet t; add chain inet t c { type route hook output priority 0; }"
_SET = "add set ip t s { type ipv4_addr; flags dynamic; }"

# What it is called, the kernel's modules or option, and a command that needs it.
FEATURES = [
    ("veth pairs", "veth", "ip link add v0 type veth peer name v1"),
    ("macvlan devices", "macvlan", "ip link add m0 link v0 type macvlan"),
    ("HTB queues", "sch_htb", "tc qdisc add dev v0 root handle 1: htb"),
    ("u32 filters", "cls_u32", "tc filter add dev v0 parent 1: u32 match u32 0 0 flowid 1:1"),
    ("routing rules", "CONFIG_IP_MULTIPLE_TABLES", "ip rule add fwmark 1 table 1"),
    ("nftables", "nf_tables", f"nft {_RULE} counter"),
    (
        "nftables' sets with counters",
        "nf_tables",
        f"nft {_SET}; {_RULE} add @s {{ ip daddr counter }}",
    ),
    ("nftables' routing of both IP versions", "CONFIG_NF_TABLES_INET", f"nft {_BOTH}"),
    ("nftables' numgen", "nft_numgen", f"nft {_RULE} meta mark set numgen inc mod 2"),
    ("nftables' jhash", "nft_hash", f"nft {_RULE} meta mark set jhash ip saddr mod 2"),
]
FOR_SHARED_LINKS = [
    ("IFB devices", "ifb", "ip link add i0 type ifb"),
    ("the clsact queue", "sch_ingress", "tc qdisc add dev v0 clsact"),
    (
        "the mirred action",
        "act_mirred",
        "tc filter add dev v0 ingress u32 match u32 0 0 action mirred egress redirect dev i0",
    ),
]


def check_machine(network: Network) -> None:
    """Raise a `KernelError` that names what is missing, and its remedy."""
    if sys.platform != "linux":
        raise KernelError("the lab needs Linux; `dpda deploy compose --packets` needs only Docker")
    if missing := missing_programs():
        raise KernelError("\n".join(missing))
    check_features("the lab", any(capacity.shared for capacity in network.capacities))


def missing_programs(*more: str) -> list[str]:
    missing = []
    for program in (*PACKAGES, *more):
        try:
            find_program(program)
        except KernelError as error:
            missing.append(str(error))
    return missing


def check_features(user: str, shared: bool) -> None:
    """`shared` says whether `user` has a link whose two directions share its capacity."""
    with contextlib.closing(Namespaces()) as namespaces:
        tools = Tools(namespaces.provide(["trial"]).command("trial"))
        for feature, module, command in FEATURES + FOR_SHARED_LINKS * shared:
            try:
                tools.run(*command.split())
            except KernelError as error:
                remedy = f"run `modprobe {module}` as root, or " * module.islower()
                raise KernelError(
                    f"{user} needs {feature}, which this kernel refuses ({error}); "
                    f"{remedy}use a kernel that has {module}"
                ) from None
