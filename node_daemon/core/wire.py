"""The bytes of a message. `docs/protocol.md` describes them.

Every message is a msgpack array of the protocol's version and a body. No message names its
sender: the receiver knows it by the key of the connection.
"""

from typing import Annotated, Any, Generic, TypeVar

import msgpack
import msgspec

from node_daemon.agreement.lockstep import PeerError

T = TypeVar("T")

VERSION = 5
MAX_MESSAGE = 32 * 2**20  # bytes

Counter = Annotated[int, msgspec.Meta(ge=0, le=2**62)]

# The kinds of packet.
FRAME = 0  # the sender's payload for that exchange
REPEAT = 1  # the same, sent again on request
REQUEST = 2  # the sender is waiting for the receiver's frame of that exchange
HEARTBEAT = 3
DEAF = 4  # a heartbeat from a sender that has not heard the receiver for too long


class OtherVersion(PeerError):
    """The peer runs a release that speaks another version."""


class Packet(msgspec.Struct, array_like=True, forbid_unknown_fields=True):
    """From a node to its neighbour."""

    kind: Annotated[int, msgspec.Meta(ge=FRAME, le=DEAF)]
    incarnation: Counter  # new each time that the sender's process starts
    epoch: Counter
    exchange: Counter  # counted from the start of the epoch
    payload: Any


_packer = msgpack.Packer(default=msgspec.to_builtins)


def encode(body: object) -> bytes:
    data: bytes = _packer.pack((VERSION, body))
    return data


class Reader(Generic[T]):
    """Unpacks and checks one kind of message in a single pass."""

    def __init__(self, kind: type[T]) -> None:
        self._decode = msgspec.msgpack.Decoder(tuple[int, kind]).decode  # type: ignore[valid-type]

    def read(self, data: bytes) -> T:
        if len(data) > MAX_MESSAGE:
            raise PeerError(f"oversized message: {len(data)} bytes, and the limit is {MAX_MESSAGE}")
        try:
            version, body = self._decode(data)
        except (ValueError, TypeError, RecursionError, msgspec.DecodeError) as error:
            if len(data) < 2 or data[0] != 0x92 or data[1] > 0x7F or data[1] == VERSION:
                raise PeerError(f"malformed message: {error}") from None
            version = data[1]  # another version's body need not look like ours
        if version != VERSION:
            raise OtherVersion(f"protocol version {version}, and this process speaks {VERSION}")
        return body


read_packet = Reader(Packet).read
