"""The socket as a file: who may use it, and a path to it that is short enough to connect to."""

import contextlib
import os
import socket
import stat
from pathlib import Path

from node_daemon.model.plan import digest

LONGEST_PATH = 103  # bytes: Linux allows 107, and the BSDs this


def listen_at(path: Path) -> socket.socket:
    """Whoever may write its folder may use it, unless an earlier socket there says otherwise."""
    path.parent.mkdir(exist_ok=True)
    writers = path.parent.stat().st_mode & 0o222
    mode, group = writers | writers << 1, -1
    if path.is_socket():  # from before a restart
        mode, group = stat.S_IMODE(path.stat().st_mode), path.stat().st_gid
        path.unlink()
    listener = socket.socket(socket.AF_UNIX)
    try:
        with contextlib.ExitStack() as back:
            if len(bytes(path)) > LONGEST_PATH:
                back.enter_context(contextlib.chdir(path.parent))
                path = Path(path.name)
            listener.bind(str(path))
            with contextlib.suppress(PermissionError):
                os.chown(path, -1, group)
            path.chmod(mode)
        listener.listen(1024)
    except OSError:
        listener.close()
        raise
    listener.setblocking(False)
    return listener


def short_path(path: Path) -> Path:
    """`path` or, if a client could not connect to one so long, a symbolic link to it."""
    if len(bytes(path)) <= LONGEST_PATH:
        return path
    try:
        return _link_to(path)
    except OSError:
        return path  # which still serves a client that starts in its folder


def _link_to(path: Path) -> Path:
    links = Path(f"/tmp/dpda-{os.getuid()}")  # not in TMPDIR, which may be long itself
    links.mkdir(mode=0o755, exist_ok=True)
    found = links.lstat()
    if found.st_uid != os.getuid() or found.st_mode & 0o022:
        raise PermissionError(f"{links} is not this user's alone")
    link = links / f"{digest(bytes(path))}.sock"
    if not link.is_symlink():
        for old in links.iterdir():
            with contextlib.suppress(OSError):
                if not old.readlink().parent.exists():  # its run has ended
                    old.unlink()
        with contextlib.suppress(FileExistsError):
            link.symlink_to(path)
    return link
