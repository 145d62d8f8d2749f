"""A title whose segments say which they are, and `dpda stream` as a user runs it."""

import contextlib
import subprocess

from tests.conftest import DPDA

RATES = 500_000, 1_500_000, 3_000_000


def write_title(folder):
    master = "#EXTM3U\n"
    for rung in (1, 2, 0):  # a master playlist need not be sorted
        (folder / f"v{rung}").mkdir(parents=True)
        master += f'#EXT-X-STREAM-INF:BANDWIDTH={RATES[rung]},CODECS="avc1.4d00{rung}f"\n'
        master += f"v{rung}/index.m3u8\n"
        playlist = "#EXTM3U\n#EXT-X-TARGETDURATION:2\n"
        for place in range(3):
            (folder / f"v{rung}" / f"part {place}.ts").write_text(f"rung {rung}, segment {place}")
            playlist += f"#EXTINF:2.0,\npart%20{place}.ts\n"
        (folder / f"v{rung}" / "index.m3u8").write_text(playlist + "#EXT-X-ENDLIST\n")
    (folder / "master.m3u8").write_text(master)
    return folder


@contextlib.contextmanager
def streaming(folder, socket, *options, listen="127.0.0.1:0", place=()):
    """Gives the master playlist's URL. `place` is a command that runs another somewhere."""
    command = [*place, *DPDA, "stream", folder, "--socket", socket, "--listen", listen, *options]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(list(map(str, command)), **pipes) as server:
        try:
            first = server.stdout.readline()
            assert first.startswith("Serving "), server.stderr.read()
            yield first.split()[1]
        finally:
            server.terminate()
            _, log = server.communicate(timeout=30)
    assert (server.returncode, "Traceback" in log) == (0, False), log
