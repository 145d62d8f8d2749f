"""The process that holds a lab's namespaces: `python keeper.py [SYSCTL=VALUE...]`.

The namespaces have no names, so they last only while something uses them. Standard input is a
socket to the launcher, and each byte on it asks for one more. When it closes, however the launcher
has ended, the keeper ends whatever still runs inside them, and exits. It uses the standard library
alone, because a process with threads cannot make a user namespace.
"""

import contextlib
import ctypes
import fcntl
import os
import signal
import socket
import struct
import sys
import time
from pathlib import Path

CLONE_NEWUSER, CLONE_NEWNET = 0x10000000, 0x40000000
SIOCSIFFLAGS, IFF_UP = 0x8914, 1
SOCKETS = 2  # for each namespace: one for its node to listen on, and one for the collector
MOST_SWEEPS = 100


def main(sysctls: list[str]) -> None:
    launcher = socket.socket(fileno=0)
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, signal.SIG_IGN)  # the launcher decides when the lab ends
    try:
        _unshare(CLONE_NEWNET)
        as_user = False
    except PermissionError:
        _become_root_of_own_namespace()
        as_user = True
    held = []
    try:
        while launcher.recv(1):
            held.append(_new_namespace(sysctls))
            # A socket stays in the namespace where it was made, whoever holds it.
            sockets = [socket.socket().detach() for _ in range(SOCKETS)]
            socket.send_fds(launcher, [struct.pack("i?", held[-1], as_user)], sockets)
            for each in sockets:
                os.close(each)
    finally:
        _end_inhabitants({f"net:[{os.fstat(each).st_ino}]" for each in held})


def _unshare(flags: int) -> None:
    if ctypes.CDLL(None, use_errno=True).unshare(flags):
        raise OSError(ctypes.get_errno(), os.strerror(ctypes.get_errno()))


def _become_root_of_own_namespace() -> None:
    user, group = os.geteuid(), os.getegid()
    _unshare(CLONE_NEWUSER)
    Path("/proc/self/setgroups").write_text("deny")
    Path("/proc/self/uid_map").write_text(f"0 {user} 1")
    Path("/proc/self/gid_map").write_text(f"0 {group} 1")


def _new_namespace(sysctls: list[str]) -> int:
    _unshare(CLONE_NEWNET)
    for setting in sysctls:
        name, _, value = setting.partition("=")
        path = Path("/proc/sys", *name.removeprefix("-").split("."))
        if path.exists() or not name.startswith("-"):  # as in sysctl.conf, "-" makes it optional
            path.write_text(value)
    with socket.socket() as any_socket:
        fcntl.ioctl(any_socket, SIOCSIFFLAGS, struct.pack("16sH22x", b"lo", IFF_UP))
    return os.open("/proc/self/ns/net", os.O_RDONLY)


def _end_inhabitants(namespaces: set[str]) -> None:
    """Such as a server that `dpda exec` has left, which would keep its namespace alive."""
    for _ in range(MOST_SWEEPS):  # again, for any that were forked meanwhile
        found = False
        for pid in map(int, filter(str.isdigit, os.listdir("/proc"))):
            with contextlib.suppress(OSError):  # it has gone, or is another user's
                if pid != os.getpid() and os.readlink(f"/proc/{pid}/ns/net") in namespaces:
                    os.kill(pid, signal.SIGKILL)
                    found = True
        if not found:
            return
        time.sleep(0.01)


if __name__ == "__main__":
    try:
        main(sys.argv[1:])
    except OSError as error:
        sys.exit(str(error))
