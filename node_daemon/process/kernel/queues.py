"""The pieces of `tc` script that wires and shapers are both made of. Rates are in bit/s."""

MTU, ETHERNET = 1500, 14  # bytes; the second is the header in front of an IP packet
# From this rate up, batches of segments pass whole. One then lasts about a millisecond, and cutting
# them into packets would take half a core.
FAST = 500e6
LARGEST_SEND = 2**16 + 128 * 48  # bytes, with the headers of as many segments as Linux allows
LEAST_RATE, MOST_BYTES = 8, 2**30  # what `tc` can express


def root(device: str, default: int, counts_frames: bool = False) -> str:
    """A tree of token buckets. It counts IP packets, and so only one header in a batch.

    If it `counts_frames`, it counts every segment's headers, and their Ethernet too.
    """
    sizes = "" if counts_frames else f"stab overhead -{ETHERNET}"
    return f"qdisc add dev {device} root handle 1: {sizes} htb default {default:x}"


def bucket(
    device: str,
    number: int,
    rate: float,
    burst_seconds: float,
    *,
    parent: int = 0,
    ceiling: float = 0.0,
    priority: int = 0,
) -> str:
    """It is sure of `rate`, and may borrow what its parent has to spare, up to `ceiling`."""
    rate = max(rate, LEAST_RATE)
    ceiling = max(rate, ceiling)
    return (
        f"class replace dev {device} parent 1:{parent:x} classid 1:{number:x} htb"
        f" rate {rate:.0f}bit burst {size(rate, burst_seconds)}"
        f" ceil {ceiling:.0f}bit cburst {size(ceiling, burst_seconds)}"
        f" prio {priority} quantum {MTU}"
    )


def queue(device: str, number: int, limit: int) -> str:
    """Up to `limit` bytes wait for the bucket with this number. The rest are dropped."""
    return f"qdisc replace dev {device} parent 1:{number:x} handle {number:x}: bfifo limit {limit}"


def size(rate: float, seconds: float, packets: int = 0) -> int:
    """The bytes that pass in `seconds`, and at least this many full packets."""
    return min(max(round(rate / 8 * seconds), packets * MTU, 1), MOST_BYTES)
