"""The rates, in Mbit/s, that an HLS master playlist or a DASH manifest offers."""

from collections.abc import Iterator
from typing import NamedTuple
from xml.etree.ElementTree import Element

from dpda.importers.formats import xml_tree
from dpda.importers.source import Source
from dpda.scenario.faults import quote
from dpda.scenario.units import DEFAULT_UNIT, convert
from dpda.video.playlists import codec_families, parse_playlist

_NOT_VIDEO = {
    "mp4a",
    "ac-3",
    "ec-3",
    "ac-4",
    "opus",
    "Opus",
    "flac",
    "fLaC",
    "alac",
    "mp3",
    "wvtt",
    "stpp",
}


class _Offer(NamedTuple):
    kind: str  # video, audio, or something that is no rung
    codecs: frozenset[str]  # of the picture
    bandwidth: float  # bit/s


def read_hls(source: Source) -> list[float]:
    """BANDWIDTH is a variant's peak, with its sound."""
    playlist = parse_playlist(source.text, source.origin)
    if not playlist.playlists:
        raise source.fatal(1, "lists no variants; give the master playlist, with #EXT-X-STREAM-INF")
    offers = []
    for variant in playlist.playlists:
        codecs = codec_families(variant.stream_info.codecs)
        kind = "audio" if codecs and codecs <= _NOT_VIDEO else "video"
        offers.append(_Offer(kind, codecs - _NOT_VIDEO, variant.stream_info.bandwidth))
    video = [offer for offer in offers if offer.kind == "video"] or offers
    for _ in range(len(offers) - len(video)):
        source.notes.tally("left out", "variant", "with only sound")
    return _rungs(source, video)


def read_dash(source: Source) -> list[float]:
    """A viewer fetches its sound separately, so that is added to each rung."""
    root = xml_tree.parse(source)
    if root.tag != "MPD":
        cause = f"expected a DASH manifest, whose root element is MPD, not {quote(root.tag)}"
        raise source.fatal(xml_tree.line_of(root), cause)
    periods = [list(_representations(source, period)) for period in root.iter("Period")]
    offers = max(periods, key=len, default=[])
    if len(periods) > 1:
        source.note("assumed", f"period {periods.index(offers) + 1} stands for all {len(periods)}")
    video, audio = ([o for o in offers if o.kind == kind] for kind in ("video", "audio"))
    if not video and not audio:
        raise source.fatal(xml_tree.line_of(root), "has no Representation of video or sound")
    for _ in range(len(offers) - len(video) - len(audio)):
        source.notes.tally("left out", "representation", "of subtitles, thumbnails or trick play")
    if not (video and audio):
        return _rungs(source, video or audio)
    sound = min(offer.bandwidth for offer in audio)
    source.note("assumed", f"each rung also carries the least sound, {sound / 1e3:g} kbit/s")
    return _rungs(source, [offer._replace(bandwidth=offer.bandwidth + sound) for offer in video])


def _representations(source: Source, period: Element) -> Iterator[_Offer]:
    for group in period.iter("AdaptationSet"):
        for element in group.iter("Representation"):
            given = group.attrib | element.attrib
            codecs = codec_families(given.get("codecs"))
            kind = given.get("contentType") or given.get("mimeType", "").partition("/")[0]
            kind = kind or ("audio" if codecs and codecs <= _NOT_VIDEO else "video")
            if any("trickmode" in child.get("schemeIdUri", "") for child in group):
                kind = "trick play"
            line, bandwidth = xml_tree.line_of(element), 0.0
            if kind in ("video", "audio"):
                if "bandwidth" not in given:
                    raise source.fatal(line, "a Representation needs a bandwidth")
                bandwidth = source.positive(line, "bandwidth", given["bandwidth"])
            yield _Offer(kind, codecs - _NOT_VIDEO, bandwidth)


def _rungs(source: Source, offers: list[_Offer]) -> list[float]:
    """A player keeps to one codec, and the rungs of another are worth something else."""
    first = next((offer.codecs for offer in offers if offer.codecs), None)
    rates = []
    for offer in offers:
        if offer.codecs and offer.codecs != first:
            codec = "+".join(sorted(offer.codecs))
            source.notes.tally(
                "left out", "rung", f"in {quote(codec)}, which is not the first codec"
            )
        else:
            rates.append(convert(offer.bandwidth, "bit/s", DEFAULT_UNIT))
    return rates
