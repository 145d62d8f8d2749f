"""A stock GStreamer player, and what it put on its screen."""

import os
import re
import subprocess
import time
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from benchmarks.video.media import rung_of

# The sink shows each frame on time, as a screen would, and says so.
PLAYER = (
    "gst-launch-1.0",
    "--verbose",
    "playbin3",
    "video-sink=fakesink name=screen sync=true silent=false",
)
_PICTURE = re.compile(r":screen\.GstPad:sink: caps = .*?width=\(int\)(\d+)")
_FRAME = ":screen: last-message = chain"


class Frame(NamedTuple):
    at: float  # seconds after the player was started
    rung: int


def player_environment(scratch: Path) -> dict[str, str]:
    """With no proxy, and with GStreamer's plugins listed now and not as each player starts."""
    kept = {
        name: value for name, value in os.environ.items() if not name.lower().endswith("_proxy")
    }
    kept["GST_REGISTRY"] = str(scratch / "plugins.bin")
    subprocess.run(["gst-inspect-1.0", "--exists", "playbin3"], env=kept, check=True)
    return kept | {"GST_REGISTRY_UPDATE": "no"}


def play(
    url: str,
    seconds: float,
    place: Sequence[str] = (),
    environment: Mapping[str, str] | None = None,
) -> list[Frame]:
    """Until the video ends, or for `seconds`. `place` is a command that runs another somewhere."""
    command = [*place, "timeout", str(seconds), *PLAYER, f"uri={url}"]
    frames, rung, began = [], 0, time.monotonic()
    with subprocess.Popen(
        command,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=environment,
        text=True,
        errors="replace",
    ) as player:
        for line in player.stdout or ():
            if picture := _PICTURE.search(line):
                rung = rung_of(int(picture[1]))
            elif _FRAME in line:
                frames.append(Frame(time.monotonic() - began, rung))
    return frames
