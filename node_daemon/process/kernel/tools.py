"""Running `ip`, `tc` and `nft`."""

import os
import shutil
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass

# An ordinary user's PATH lacks these on Debian.
SYSTEM_FOLDERS = "/usr/local/sbin", "/usr/sbin", "/sbin"
PACKAGES = {"ip": "iproute2", "tc": "iproute2", "nft": "nftables", "nsenter": "util-linux"}
ON_MACHINES = {"bridge": "iproute2", "setpriv": "util-linux"}


class KernelError(OSError):
    """A program is missing, or the kernel has refused a change."""


def search_path() -> str:
    return os.pathsep.join([os.environ.get("PATH", os.defpath), *SYSTEM_FOLDERS])


def find_program(name: str) -> str:
    if found := shutil.which(name, path=search_path()):
        return found
    package = (PACKAGES | ON_MACHINES)[name]
    raise KernelError(f"`{name}` is not installed; on Debian: apt-get install {package}")


@dataclass(frozen=True)
class Tools:
    """The three programs, in one network namespace. An empty script starts no process."""

    entrance: Sequence[str] = ()  # a command that enters the namespace, if this is not it

    def ip(self, script: Sequence[str], *options: str) -> None:
        if script:
            self.run("ip", *options, "-force", "-batch", "-", script=script)

    def tc(self, script: Sequence[str]) -> None:
        if script:
            self.run("tc", "-batch", "-", script=script)

    def nft(self, script: Sequence[str]) -> None:
        """All of the script takes effect at one instant, or none of it."""
        if script:
            self.run("nft", "-f", "-", script=script)

    def run(self, program: str, *arguments: str, script: Sequence[str] = ()) -> str:
        done = subprocess.run(
            [*self.entrance, find_program(program), *arguments],
            input="".join(f"{line}\n" for line in script),
            capture_output=True,
            text=True,
            process_group=0,  # Ctrl-C must not leave a script half done
        )
        if done.returncode:
            said = " ".join(done.stderr.split())[:400] or f"exit status {done.returncode}"
            raise KernelError(f"{program}: {said}")
        return done.stdout
