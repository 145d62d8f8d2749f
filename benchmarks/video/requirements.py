"""What a machine needs to make the video, carry it and play it."""

import shutil
import subprocess
import sys
from pathlib import Path

from node_daemon.process.kernel.tools import PACKAGES, search_path

PROGRAMS = {"ffmpeg": "ffmpeg", "gst-launch-1.0": "gstreamer1.0-tools"}
ELEMENTS = {
    "playbin3": "gstreamer1.0-plugins-base",
    "hlsdemux2": "gstreamer1.0-plugins-good",
    "tsdemux": "gstreamer1.0-plugins-bad",
    "avdec_h264": "gstreamer1.0-libav",
}


def missing_packages() -> list[str]:
    """By Debian's names."""
    programs = PACKAGES | PROGRAMS
    missing = [programs[name] for name in programs if not shutil.which(name, path=search_path())]
    missing += [package for element, package in ELEMENTS.items() if not _has_element(element)]
    return list(dict.fromkeys(missing))


def check_machine() -> None:
    if missing := missing_packages():
        remedy = f"sudo apt-get install {' '.join(missing)}"
        sys.exit(f"error: some packages are missing. On Debian or Ubuntu:\n  {remedy}")


def has_congestion_control(name: str | None) -> bool:
    return name in Path("/proc/sys/net/ipv4/tcp_available_congestion_control").read_text().split()


def _has_element(element: str) -> bool:
    inspect = shutil.which("gst-inspect-1.0")
    return inspect is not None and not subprocess.run([inspect, "--exists", element]).returncode
