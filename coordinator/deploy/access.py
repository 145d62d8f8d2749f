"""Letting the containers' user and the machine's user both write the run folder.

The containers' user is fixed and the machine's is not, so neither can own the folder for the
other. A POSIX access control list names them both, and whatever is made inside inherits it.
"""

import errno
import os
import struct
import sys
from pathlib import Path

CONTAINER_USER = 10001  # and group; the Dockerfile's USER

# The kernel's form of a list (linux/posix_acl_xattr.h). Libraries for it need a C compiler.
_ACCESS, _DEFAULT = "system.posix_acl_access", "system.posix_acl_default"
_VERSION = struct.pack("<I", 2)
_ENTRY = struct.Struct("<HHI")  # kind, permissions, id
_OWNER, _USER, _GROUP, _MASK, _OTHERS = 0x01, 0x02, 0x04, 0x10, 0x20
_ALL, _NO_ID = 0o7, 0xFFFFFFFF


def share_with_containers(folder: Path, user: int) -> bool:
    """Let `user` and the containers write `folder`. False if its file system cannot."""
    if sys.platform != "linux":
        return False
    try:
        entries = _entries(folder)
        entries |= {(_USER, user): _ALL, (_USER, CONTAINER_USER): _ALL, (_MASK, _NO_ID): _ALL}
        packed = _VERSION + b"".join(
            _ENTRY.pack(kind, allowed, who) for (kind, who), allowed in sorted(entries.items())
        )
        for which in (_ACCESS, _DEFAULT):
            os.setxattr(folder, which, packed)
    except OSError as error:
        if error.errno != errno.ENOTSUP:
            raise
        return False
    return True


def _entries(folder: Path) -> dict[tuple[int, int], int]:
    """Who may do what now, by the folder's list if it has one and by its mode if not."""
    if _ACCESS in os.listxattr(folder):
        packed = os.getxattr(folder, _ACCESS).removeprefix(_VERSION)
        return {(kind, who): allowed for kind, allowed, who in _ENTRY.iter_unpack(packed)}
    mode = folder.stat().st_mode
    shifts = {_OWNER: 6, _GROUP: 3, _OTHERS: 0}
    return {(kind, _NO_ID): mode >> shift & _ALL for kind, shift in shifts.items()}
