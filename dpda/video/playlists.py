"""Reading an HLS playlist, with errors that name the line."""

import re

import m3u8

from dpda.errors import InputError
from dpda.scenario import limits
from dpda.scenario.faults import quote

_VARIANT = "#EXT-X-STREAM-INF"
_BANDWIDTH = re.compile(r"[:,]\s*BANDWIDTH=0*[1-9]\d{0,14}(?:\.\d*)?\s*(?:,[^\d]|,?$)")

# These names say only that the stream carries its own parameter sets.
SAME_CODEC = {"avc3": "avc1", "hev1": "hvc1", "dvhe": "dvh1"}


def parse_playlist(text: str, origin: str) -> m3u8.M3U8:
    """Every variant of the result has a bandwidth and a URI."""
    if not text.lstrip().startswith("#EXT"):
        raise InputError(f"{origin}:1: is not an HLS playlist, which starts with #EXTM3U")
    blank_lines = text.count("\n", 0, text.index("#"))  # which the library does not count
    last, variants = (0, ""), []

    def follow(line: str, number: int, *_: object) -> None:
        nonlocal last
        last = number + blank_lines, line
        if line.startswith(_VARIANT):
            variants.append(last[0])
            if not _BANDWIDTH.search(line):
                raise InputError(f"{origin}:{last[0]}: needs a BANDWIDTH above 0, in bit/s")
            if len(variants) > limits.TABLE_ENTRIES:
                most = f"{limits.TABLE_ENTRIES:,}"
                raise InputError(f"{origin}:{last[0]}: more variants than the limit of {most}")

    try:
        playlist = m3u8.loads(text, custom_tags_parser=follow)
    except InputError:
        raise
    except (ValueError, LookupError, TypeError, AttributeError, OverflowError):
        # The library has no error of its own for a malformed tag.
        raise InputError(
            f"{origin}:{last[0]}: not valid HLS, at or before {quote(last[1])}"
        ) from None
    if len(playlist.playlists) < len(variants):
        raise InputError(f"{origin}: each {_VARIANT} needs a line after it that names a playlist")
    return playlist


def codec_families(codecs: str | None) -> frozenset[str]:
    """`avc1.64001f,mp4a.40.2` gives avc1 and mp4a. A decoder follows a change of profile."""
    names = (codec.strip().partition(".")[0] for codec in (codecs or "").split(","))
    return frozenset(SAME_CODEC.get(name, name) for name in names if name)
