"""A folder of HLS renditions, checked so that any one's segment can stand in for another's."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import unquote, urlsplit

import m3u8

from dpda.errors import InputError
from dpda.scenario.faults import printable, quote, some
from dpda.scenario.text import read_text
from dpda.video.playlists import codec_families, parse_playlist

SAME_MOMENT = 0.1  # seconds: segments may start a frame or two apart


@dataclass(frozen=True)
class Rendition:
    path: Path
    variant: m3u8.Playlist  # its entry in the master playlist
    playlist: m3u8.M3U8
    segments: list[Path]

    @property
    def bandwidth(self) -> int:
        """The peak that the master playlist states, in bit/s."""
        return int(self.variant.stream_info.bandwidth)

    @property
    def durations(self) -> list[float]:
        return [segment.duration for segment in self.playlist.segments]

    def mean_rate(self) -> float:
        """Of its files, in bit/s."""
        return 8 * sum(path.stat().st_size for path in self.segments) / sum(self.durations)


class Title:
    """One master playlist and its renditions, lowest first."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder.resolve()
        self.master, master = self._find_master()
        variants = sorted(master.playlists, key=lambda variant: variant.stream_info.bandwidth)
        self.renditions = [self._rendition(variant) for variant in variants]
        for lower, higher in zip(self.renditions, self.renditions[1:], strict=False):
            if reason := next(self._differences(lower, higher), None):
                pair = f"{quote(lower.variant.uri)} and {quote(higher.variant.uri)}"
                raise _fault(self.master, f"cannot switch between {pair}: {reason}")
        # Whichever rendition's segment is asked for, its place in the video is all that counts.
        self.places = {path: n for each in self.renditions for n, path in enumerate(each.segments)}
        # A player that sees one variant has nothing to choose. The top one prepares it for all.
        master.playlists[:] = variants[-1:]
        self.offer: str = master.dumps()

    def file(self, name: str) -> Path | None:
        """The file of this name, unless it is missing, hidden or outside the folder."""
        try:
            path = (self.folder / name).resolve(strict=True)
            parts = path.relative_to(self.folder).parts
        except (OSError, ValueError, RuntimeError):  # the last is for a loop of links
            return None
        return path if path.is_file() and not any(p.startswith(".") for p in parts) else None

    def _find_master(self) -> tuple[Path, m3u8.M3U8]:
        paths = {self.file(str(path)) for path in self.folder.rglob("*.[mM]3[uU]8")}
        masters = [
            (path, playlist)
            for path in sorted(filter(None, paths))
            if (playlist := _read(path)).is_variant
        ]
        if not masters:
            raise _fault(self.folder, "holds no master playlist: a .m3u8 file that lists variants")
        if len(masters) > 1:
            names = some([str(path.relative_to(self.folder)) for path, _ in masters])
            raise _fault(self.folder, f"holds several master playlists ({names}); serve each alone")
        return masters[0]

    def _named(self, uri: str, playlist: Path) -> Path:
        """The file that a playlist means by `uri`."""
        scheme, host, name, *_ = urlsplit(uri.replace("[", "%5B").replace("]", "%5D"))
        base = self.folder if name.startswith("/") else playlist.parent
        path = None if scheme or host else self.file(str(base / unquote(name).lstrip("/")))
        if path is None:
            raise _fault(playlist, f"{quote(uri)} is not a file inside the folder")
        return path

    def _rendition(self, variant: m3u8.Playlist) -> Rendition:
        path = self._named(variant.uri, self.master)
        playlist = _read(path)
        if not playlist.segments:
            raise _fault(path, "lists no segments")
        if not all(
            segment.uri and 0 < (segment.duration or 0) < math.inf for segment in playlist.segments
        ):
            raise _fault(path, "each segment needs an #EXTINF above 0, and a file")
        if not playlist.is_endlist:
            raise _fault(path, "has no #EXT-X-ENDLIST; a live playlist cannot be served")
        if any(segment.byterange for segment in playlist.segments):
            raise _fault(path, "cannot switch between byte ranges; give each segment its own file")
        segments = [self._named(segment.uri, path) for segment in playlist.segments]
        return Rendition(path, variant, playlist, segments)

    def _differences(self, one: Rendition, other: Rendition) -> Iterator[str]:
        """Why a player that follows one's playlist could not be given the other's segments."""
        ours, theirs = one.variant.stream_info, other.variant.stream_info
        if one.bandwidth == other.bandwidth:
            yield "they have the same BANDWIDTH"
        if (
            ours.codecs
            and theirs.codecs
            and codec_families(ours.codecs) != codec_families(theirs.codecs)
        ):
            yield f"their codecs differ ({quote(ours.codecs)} and {quote(theirs.codecs)})"
        if ours.audio != theirs.audio:
            yield "they have different AUDIO groups"
        if len(one.segments) != len(other.segments):
            yield f"they have {len(one.segments)} and {len(other.segments)} segments"
        apart = 0.0
        for n, (a, b) in enumerate(
            zip(one.playlist.segments, other.playlist.segments, strict=True), 1
        ):
            apart += a.duration - b.duration
            if abs(apart) > SAME_MOMENT and n < len(one.segments):
                yield f"their segments are not aligned: number {n} ends {abs(apart):.2g} s apart"
            if a.discontinuity != b.discontinuity:
                yield f"only one has a discontinuity before segment {n}"
            if self._header(a, one.path) != self._header(b, other.path):
                yield "each needs its own #EXT-X-MAP, as fragmented MP4 does; use MPEG-TS segments"
            if self._cipher(a, one.path) != self._cipher(b, other.path):
                yield f"segment {n} is encrypted with different keys"

    def _header(self, segment: m3u8.Segment, playlist: Path) -> bytes | None:
        section = segment.init_section
        return self._named(section.uri, playlist).read_bytes() if section else None

    def _cipher(self, segment: m3u8.Segment, playlist: Path) -> object:
        key = segment.key
        if not key or key.method == "NONE":
            return None
        local = self.file(str(playlist.parent / (key.uri or "")))
        return (
            key.method,
            local.read_bytes() if local else key.uri,
            key.iv or segment.media_sequence,
        )


def _read(path: Path) -> m3u8.M3U8:
    return parse_playlist(read_text(path).content, printable(str(path), 400))


def _fault(path: Path, cause: str) -> InputError:
    return InputError(f"{printable(str(path), 400)}: {cause}")
