"""Test video that is cheap to make and to play: a tiny picture, padded to each rung's rate."""

import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

MASTER = "master.m3u8"
SEGMENT_SECONDS, FRAMES_A_SECOND = 2, 5
WIDTH, HEIGHT = 32, 18  # of the lowest rung. The next is twice that, so a picture tells its rung.


def make_title(folder: Path, rates: Sequence[float], seconds: float) -> None:
    """HLS renditions in MPEG-TS, at rates in Mbit/s."""
    command = ["ffmpeg", "-nostdin", "-loglevel", "error", "-f", "lavfi"]
    command += ["-i", f"testsrc=size=128x72:rate={FRAMES_A_SECOND}:duration={seconds}"]
    master = ["#EXTM3U"]
    for rung, rate in enumerate(rates):
        size, bits = f"{WIDTH * (rung + 1)}x{HEIGHT * (rung + 1)}", round(rate * 1e6)
        (folder / f"rung{rung}").mkdir(parents=True)
        command += ["-s", size, "-pix_fmt", "yuv420p", "-c:v", "libx264", "-preset", "ultrafast"]
        command += ["-g", str(SEGMENT_SECONDS * FRAMES_A_SECOND), "-sc_threshold", "0"]
        command += ["-f", "hls", "-hls_time", str(SEGMENT_SECONDS), "-hls_playlist_type", "vod"]
        command += ["-hls_segment_options", f"muxrate={bits}", f"rung{rung}/index.m3u8"]
        master += [
            f"#EXT-X-STREAM-INF:BANDWIDTH={bits},RESOLUTION={size}",
            f"rung{rung}/index.m3u8",
        ]
    subprocess.run(command, cwd=folder, check=True)
    (folder / MASTER).write_text("\n".join([*master, ""]))


def rung_of(width: int) -> int:
    return width // WIDTH - 1


if __name__ == "__main__":
    if len(sys.argv) != 2 or Path(sys.argv[1]).exists():
        sys.exit("usage: python -m benchmarks.video.media NEW_FOLDER")
    make_title(Path(sys.argv[1]), (0.5, 1.5, 3, 6), seconds=60)
