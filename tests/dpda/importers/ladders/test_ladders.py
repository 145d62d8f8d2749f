"""`dpda ladder`, and `dpda import --utility` with the same files."""

import json

import pytest
from click.testing import CliRunner

from dpda.cli import cli
from dpda.scenario import parse

HLS = """#EXTM3U
#EXT-X-MEDIA:TYPE=AUDIO,GROUP-ID="a",NAME="en",URI="en.m3u8"
#EXT-X-STREAM-INF:AVERAGE-BANDWIDTH=2000000,BANDWIDTH=3000000,CODECS="avc1.64001f,mp4a.40.2"
720.m3u8
#EXT-X-STREAM-INF:BANDWIDTH=500000,CODECS="avc1.42c015,mp4a.40.2",RESOLUTION=480x270
270.m3u8
#EXT-X-STREAM-INF:BANDWIDTH=500000,CODECS="avc1.42c015,mp4a.40.2"
backup/270.m3u8
#EXT-X-STREAM-INF:BANDWIDTH=2100000,CODECS="hvc1.1.6.L93.90,mp4a.40.2"
hevc.m3u8
#EXT-X-STREAM-INF:BANDWIDTH=64000,CODECS="mp4a.40.2"
sound.m3u8
#EXT-X-I-FRAME-STREAM-INF:BANDWIDTH=90000,URI="frames.m3u8"
"""
DASH = """<?xml version="1.0"?>
<MPD xmlns="urn:mpeg:dash:schema:mpd:2011"><Period>
<AdaptationSet contentType="video" codecs="avc1.64001f">
  <Representation bandwidth="2872000"/>
</AdaptationSet>
<AdaptationSet>
  <Representation mimeType="video/mp4" codecs="avc1.42c0" bandwidth="372000"/>
</AdaptationSet>
<AdaptationSet mimeType="audio/mp4">
  <Representation bandwidth="256000"/><Representation bandwidth="128000"/>
</AdaptationSet>
<AdaptationSet contentType="image"><Representation bandwidth="9000"/></AdaptationSet>
<AdaptationSet contentType="video">
  <EssentialProperty schemeIdUri="http://dashif.org/guidelines/trickmode" value="0"/>
  <Representation bandwidth="50000"/>
</AdaptationSet>
</Period></MPD>
"""
TABLE = "resolution,bitrate (kbps),VMAF\n720p,3000,91.5\n270p,500,48\n1080p,3100,90\n"


@pytest.fixture
def ladder(tmp_path):
    def run(text, *options):
        (tmp_path / "file").write_text(text)
        return CliRunner().invoke(cli, ["ladder", str(tmp_path / "file"), *options])

    return run


@pytest.mark.parametrize(
    ("text", "values", "said"),
    [
        (HLS, [4.055, 13.86], ["10 ln(1 + ", "1 variant with only sound", "1 rung in 'hvc1'"]),
        (HLS.replace("avc1.42", "avc3.42"), [4.055, 13.86], ["1 rung in 'hvc1'"]),
        (DASH, [4.055, 13.86], ["the least sound, 128 kbit/s", "2 representations"]),
        (TABLE, [48, 91.5], ["90 at 3.1 Mbit/s", "the columns resolution"]),
        ("Bitrate ladder\n\nMbps;VMAF mean\n0,5;48\n3;91,5\nAverage;70\n", [48, 91.5], ["2 lines"]),
        ("psnr,vmaf,bitrate\n30,48,500k\n41,91.5,3M\n", [48, 91.5], ["the columns psnr"]),
        ("bandwidth\tvmaf\n500000\t48\n3000000\t91.5\n", [48, 91.5], ["rates are in bit/s"]),
        ("BITRATE (KBPS),VMAF\n500,48\n3000,91.5\n", [48, 91.5], []),
        ("bitrate,vmaf\nkbit/s,points\n500,48\n3000,91.5\n", [48, 91.5], []),
        ("500 48\n3000 91.5\n", [48, 91.5], ["no header", "rates are in kbit/s"]),
        ("rate\n0.5\n3\n", [4.055, 13.86], ["rates are in Mbit/s", "no scores"]),
    ],
    ids=range(11),
)
def test_each_kind_of_file_gives_its_ladder_and_says_what_it_left_out(ladder, text, values, said):
    done = ladder(text, "--json")
    assert json.loads(done.stdout) == {"type": "ladder", "rates": [0.5, 3], "values": values}
    assert [phrase for phrase in said if phrase not in done.stderr] == []


def test_what_is_printed_goes_into_a_scenario(ladder):
    printed = ladder(HLS, "--values", "1,5", "--unit", "kbit/s").stdout
    flow = f"  - name: f\n    source: a\n    destination: b\n    utility: {printed}"
    scenario = parse(f"links: [{{from: a, to: b, capacity: 1}}]\nflows:\n{flow}")
    utility = scenario.flows[0].utility
    assert (utility.rates, utility.values) == ((500, 3000), (1, 5))


@pytest.mark.parametrize(
    ("text", "options", "said"),
    [
        ("#EXTM3U\n#EXTINF:2,\na.ts\n", [], "file:1: lists no variants"),
        ("\n" + HLS.replace("BANDWIDTH=64000", "X=1"), [], "file:12: needs a BANDWIDTH"),
        (HLS.replace("=3000000", "=3,000,000"), [], "file:3: needs a BANDWIDTH"),
        (HLS.replace("=2000000", "=fast"), [], "file:3: not valid HLS"),
        (HLS.replace("720.m3u8\n", ""), [], "needs a line after it"),
        (DASH.replace("372000", "-1"), [], "file:7: bandwidth: must be above 0"),
        (DASH[:200], [], "not valid XML"),
        ("<html></html>", [], "expected a DASH manifest"),
        (TABLE.replace("48", ""), [], "file:3: VMAF: has no score"),
        (TABLE.replace("500", "0"), [], "must be above 0"),
        ("rate,vmaf\n1,0\n", [], "no row has a score above 0"),
        ("from,to\na,b\n", [], "headings such as"),
        (HLS, ["--values", "1,2,3"], "3 values for 2 rungs (0.5, 3 Mbit/s)"),
        (HLS, ["--values", "2,1"], "never fall"),
    ],
    ids=range(14),
)
def test_a_bad_file_is_refused_with_its_cause(ladder, text, options, said):
    done = ladder(text, *options)
    assert (done.exit_code, done.stdout) == (2, "")
    assert said in done.stderr


def test_an_import_scales_the_ladder_to_each_demand(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    files = {
        "links": "from,to,capacity\na,b,20\n",
        "demands": "from,to,demand\na,b,12\n",
        "vmaf": TABLE,
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    command = ["import", "links", "--demands", "demands", "--utility", "vmaf"]
    utility = parse(CliRunner().invoke(cli, command).stdout).flows[0].utility
    assert (utility.rates, utility.values) == ((2, 12), (48, 91.5))
    assert CliRunner().invoke(cli, [*command, "-o", "vmaf", "--force"]).exit_code == 2
