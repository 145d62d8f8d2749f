"""A deployment as files, and writing them without harm to what is already there."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

from node_daemon.process.config import ConfigError, Keyring, as_json

KEYRING_SUFFIX = ".keys"


@dataclass(frozen=True)
class File:
    content: bytes
    mode: int = 0o666  # less the user's umask


Files = dict[str, File]  # by path, from the deployment's folder


def keyring_file(keyring: Keyring) -> File:
    return File(as_json(keyring), 0o600)


def write_files(
    folder: Path, files: Mapping[str, File], force: bool, keyrings: Iterable[str] = ()
) -> None:
    """Write them all, or none if one would replace something else and `force` is not given.

    `keyrings` are patterns for those of an earlier deployment. They go, each with its config, so
    that a node which has moved leaves no secret in another machine's bundle.
    """
    targets = {folder / name: file for name, file in files.items()}
    stale = {keyring for pattern in keyrings for keyring in folder.glob(pattern)} - targets.keys()
    _require_room(targets)
    differing = [
        path
        for path, file in targets.items()
        if os.path.lexists(path) and not (path.is_file() and path.read_bytes() == file.content)
    ]
    if (lost := [*differing, *sorted(stale)]) and not force:
        others = f" and {len(lost) - 1} more files" if len(lost) > 1 else ""
        raise ConfigError(
            f"{lost[0]}{others}: would be overwritten, so nothing was written; "
            "choose another folder, or add --force"
        )
    for keyring in stale:
        keyring.unlink()
        keyring.with_suffix(".json").unlink(missing_ok=True)
    for path, file in targets.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        path.unlink(missing_ok=True)  # so that neither an old mode nor a link carries over
        with open(os.open(path, os.O_WRONLY | os.O_CREAT | os.O_EXCL, file.mode), "wb") as made:
            made.write(file.content)


def _require_room(targets: Mapping[Path, File]) -> None:
    for path in targets:
        if path.is_dir():
            raise ConfigError(f"{path}: is a folder, where a file must go")
        for parent in path.parents:
            if os.path.lexists(parent) and not parent.is_dir():
                raise ConfigError(f"{parent}: is a file, where a folder must go")
