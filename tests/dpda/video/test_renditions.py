"""What `dpda stream` accepts as a folder of video."""

import shutil

import pytest

from dpda.errors import InputError
from dpda.video.renditions import Title
from tests.dpda.video.support import RATES

MASTER, MIDDLE, FIRST = "master.m3u8", "v1/index.m3u8", "#EXTINF:2.0,\npart%200.ts\n"
KEY = '#EXT-X-KEY:METHOD=AES-128,URI="../key"\n'


def edit(path, old, new):
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new, 1))


def test_renditions_are_sorted_and_a_player_is_offered_only_the_top_one(folder):
    title = Title(folder)
    assert tuple(rendition.bandwidth for rendition in title.renditions) == RATES
    assert title.places[folder / "v1" / "part 2.ts"] == 2
    assert [line for line in title.offer.split() if line.endswith(".m3u8")] == ["v2/index.m3u8"]


@pytest.mark.parametrize(
    ("name", "old", "new", "said"),
    [
        (MIDDLE, FIRST, "", "they have 3 and 2 segments"),
        (MIDDLE, "2.0,", "2.5,", "not aligned: number 1 ends 0.5 s apart"),
        (MIDDLE, "2.0,", "0,", "needs an #EXTINF above 0"),
        (MIDDLE, "2.0,", "two,", "index.m3u8:3: not valid HLS"),
        (MIDDLE, "#EXT-X-ENDLIST", "", "a live playlist"),
        (MIDDLE, FIRST, "#EXT-X-BYTERANGE:5@0\n" + FIRST, "byte ranges"),
        (MIDDLE, FIRST, '#EXT-X-MAP:URI="part%200.ts"\n' + FIRST, "fragmented MP4"),
        (MIDDLE, FIRST, KEY + FIRST, "different keys"),
        (MIDDLE, FIRST, "#EXT-X-DISCONTINUITY\n" + FIRST, "discontinuity before segment 1"),
        (MIDDLE, "part%200.ts", "gone.ts", "'gone.ts' is not a file inside the folder"),
        (MIDDLE, "part%200.ts", "../../beside.ts", "is not a file inside the folder"),
        (MASTER, "v1/", "http://127.0.0.1/v1/", "is not a file inside the folder"),
        (MASTER, "avc1.4d001f", "hvc1.1.6", "their codecs differ"),
        (MASTER, "=1500000", "=500000", "the same BANDWIDTH"),
        (MASTER, "=1500000", '=1500000,AUDIO="low"', "different AUDIO groups"),
    ],
)
def test_renditions_that_cannot_be_switched_are_refused_with_the_reason(
    folder, name, old, new, said
):
    (folder.parent / "beside.ts").touch()
    edit(folder / name, old, new)
    with pytest.raises(InputError, match=said):
        Title(folder)


def test_a_shared_key_and_header_and_a_frame_of_drift_are_no_obstacle(folder):
    for rung in range(3):
        (folder / f"v{rung}" / "init").write_text("the same")
        edit(folder / f"v{rung}/index.m3u8", FIRST, f'{KEY}#EXT-X-MAP:URI="init"\n{FIRST}')
    edit(folder / MIDDLE, "2.0,", "2.04,")
    assert len(Title(folder).renditions) == 3


def test_there_must_be_one_master_playlist(folder):
    shutil.copy(folder / MASTER, folder / "other.m3u8")
    with pytest.raises(InputError, match=r"several master playlists \(master.m3u8, other.m3u8\)"):
        Title(folder)
    with pytest.raises(InputError, match="holds no master playlist"):
        Title(folder / "v1")
