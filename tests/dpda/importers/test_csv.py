"""CSV files as people save them give the same result as clean ones, or a message."""

import pytest

from tests.dpda.importers.samples import CLEAN_DEMANDS, CLEAN_LINKS, DEMANDS, LINKS, MATRIX
from tests.dpda.importers.views import demands, links, notes


def each_line(form):
    return lambda text: "".join(form.format(line) + "\n" for line in text.splitlines())


SAVED = {
    "clean": str,
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16 with tabs": lambda text: text.replace(",", "\t").encode("utf-16"),
    "Windows": lambda text: text.replace("\n", "\r\n").encode("cp1252"),
    "decomposed accents": lambda text: text.replace("ü", "u\u0308"),
    "semicolons": lambda text: text.replace(",", ";").replace(".5", ",5"),
    "declared delimiter": lambda text: "sep=|\n" + text.replace(",", "|"),
    "title": lambda text: "Backbone, March\n\n" + text,
    "title and semicolons": lambda text: "Backbone, March;;\n;;\n" + text.replace(",", ";"),
    "comments": lambda text: "# from the planners, draft\n" + text + "#end\n",
    "empty rows": each_line("{}\n,,\n"),
    "empty columns": each_line(",{},,"),
    "padding": lambda text: text.replace(",", " , "),
    "lined up with tabs": lambda text: text.replace(",", " \t\t "),
    "lined up with spaces": lambda text: text.replace(",", "    "),
    "quotes": lambda text: each_line('"{}"')(text.replace(",", '" ,"')),
}


@pytest.mark.parametrize("traffic", [DEMANDS, MATRIX], ids=["list", "matrix"])
@pytest.mark.parametrize("save", SAVED.values(), ids=SAVED)
def test_ways_of_saving(imported, save, traffic):
    result = imported(save(LINKS), save(traffic))
    assert (links(result), demands(result)) == (CLEAN_LINKS, CLEAN_DEMANDS)


@pytest.mark.parametrize(
    "text",
    [
        "FROM,TO,CAPACITY\na,b,2500",
        "Bandwidth,Latency,Device2,Device1\n2.5e3,9,b,a",
        "Source Node,Target Node,Capacity (Gbit/s)\na,b,2.5",
        "A end,Z end,speed_kbps\na,b,2500000",
        "src,dst,LinkSpeedMbps\na,b,2.5G",
        "src,dst,Gbps\na,b,2.5",
        "from,to,capacity,unit\na,b,2.5,Gbps",
        "from,to,capacity\n,,Gbit/s\na,b,2.5",
        "Links in Gbit/s\nfrom,to,capacity\na,b,2.5",
        "Upgrade to 10 Gbit/s\nfrom,to,capacity\na,b,2500",
        "from,to,capacity\na,b,2000\nfrom,to,capacity\na,b,500\nTotal,,2500",
        'from,to,capacity\na,b,"2,500.0"',
        "from;to;capacity\na;b;2.500,0",
        "from;to;capacity\na;b;2\u202f500",
        "from;to;capacity\na;b;2,5 Gbps",
        "Von;Nach;Kapazität\na;b;2500",
        "ID,Side A,Termination A,Side B,Termination B,Speed\n1,a,e0,b,e1,2500",
        "Circuit ID,Side A,Side Z,Port Speed,Commit Rate (Kbps)\nC1,a,b,10G,2500000",
        "A Side,Z Side,CIR\na,b,2500",
        "from,to,Bandwidth (bytes per second)\na,b,312500000",
        "a,b,2500",
        "a b 2500",
    ],
)
def test_ways_of_writing_one_link(imported, text):
    assert links(imported(text)) == [("a", "b", 2500, "duplex")]


@pytest.mark.parametrize(
    "text",
    [
        "from/to,zürich,no,010\nZürich,x,1200\nNO,,,50.5",
        "Zürich,NO,010\nZürich,0,1200,0\nNO,0,0,50.5",
        "Gbit/s,NO,010,Total\nZürich,1.2,,1.2\nNO,,0.0505,0.0505\nTotal,1.2,0.0505,1.2505",
        ",Destination\nSource,NO,010\nZürich,1200,0\nNO,0,50.5",
        "Zürich,NO,1200\nNO,010,50.5",
        "Von,Nach,Bedarf\nZürich,NO,1200\nNO,010,50.5",
    ],
)
def test_ways_of_writing_demands(imported, text):
    assert demands(imported(LINKS, text)) == CLEAN_DEMANDS


@pytest.mark.parametrize(("cell", "point", "comma"), [("1,250", 1250, 1.25), ("1.250", 1.25, 1250)])
def test_an_ambiguous_number_is_settled_by_an_option_or_by_its_column(
    imported, refused, cell, point, comma
):
    text = f"from;to;capacity\na;b;{cell}\n"
    assert refused(text).startswith(f"net:2: capacity: '{cell}' is ambiguous")
    assert "--decimal" in refused(text)
    assert links(imported(text, decimal="point"))[0][2] == point
    assert links(imported(text, decimal="comma"))[0][2] == comma
    assert links(imported(text + "b;c;0.5"))[0][2] == point
    assert links(imported(text + "b;c;0,5"))[0][2] == comma


def test_options_settle_code_pages_and_headings(imported, refused):
    text = "Откуда;Куда;Тип;Ёмкость\nМосква;Тверь;ВОЛС;10\n".encode("cp1251")
    assert "--encoding" in refused(text)
    assert "--columns" in refused(text, encoding="cp1251")
    result = imported(text, encoding="cp1251", columns=(("Откуда", "Куда", "Ёмкость"),))
    assert links(result) == [("Москва", "Тверь", 10, "duplex")]


def test_a_stated_unit_outranks_the_option(imported):
    result = imported("from,to,Capacity (kbit/s)\nZürich,NO,5\nNO,010,5", DEMANDS, input_unit="G")
    assert (links(result)[0][2], demands(result)[0][2]) == (0.005, 1_200_000)


def test_every_link_listed_both_ways_is_read_by_direction(imported):
    text = "from,to,capacity\na,b,10\nb,a,10\nb,c,3\nc,b,4"
    result = imported(text)
    assert [link[2:] for link in links(result)] == [(10, "duplex"), (3, "oneway"), (4, "oneway")]
    assert "--mode duplex adds them up" in notes(result)
    assert [link[2] for link in links(imported(text, mode="duplex"))] == [20, 7]


def test_modes_and_weights(imported):
    result = imported("from,to,capacity,Mode,Metric\na,b,1,Shared,7\nb,c,1,one-way,\nc,a,0,,")
    assert [(link.mode, link.weight) for link in result.scenario.links] == [
        ("shared", 7),
        ("oneway", 1),
    ]
    assert "1 link of zero capacity" in notes(result)


def test_all_faults_of_both_files_come_at_once(refused):
    topology = "from,to,capacity\nOslo,Rome,2,5\nOslo,,1\nOslo,Bern,-1\nBern,Rome,n/a\n"
    assert refused(topology, "from,to,demand\nOslo,Berne,1\nOslo,Rome,\n").splitlines() == [
        "net:2: has 4 cells where 3 are expected; a value that holds a comma needs quotes",
        "net:3: to: the node is missing",
        "net:4: capacity: cannot be negative, but is '-1'",
        "net:5: capacity: is missing on 1 link of 1 (Bern - Rome); give --default-capacity RATE",
        "traffic:2: destination: unknown node 'Berne'; did you mean 'Bern'?",
        "traffic:3: demand: the demand is missing",
    ]


@pytest.mark.parametrize(
    ("files", "message"),
    [
        (['from,to,capacity,note\na,b,1,"open\nb,c,1,x'], "net:2: not valid CSV"),
        (["from,to,capacity,capacity\na,b,1,2"], "net:1: capacity: duplicate column"),
        (["from,to,capacity (GB)\na,b,1"], "net:1: capacity (GB): 'GB' could be bits or bytes"),
        (["from,to,capacity,mode\na,b,1,shared\na,b,1,"], "net:3: mode: only some links"),
        pytest.param(["a,b," * 20_000], "net:1: more columns than the limit", id="wide"),
        ([LINKS, MATRIX + "NO,1,0,0"], "traffic:4: duplicate row 'NO'"),
        ([LINKS, "from,to,demand\nNO,010,0"], "traffic: holds no demand above 0"),
    ],
)
def test_what_would_lose_data_is_refused(refused, files, message):
    assert refused(*files).startswith(message)


@pytest.mark.parametrize(
    "text",
    [
        "from   to   capacity\n\tNew York \t\t b\t 100\n\tb \t\t c\t 200",
        "from\t\tto\tcapacity\nNew York\tb\t100\nb\t\tc\t200",
        "from\t\tto\tcapacity\nNew York\tb\t\t100\nb\t\tc\t200",
        "New York \t b\t\t100\nb\t\t\tc 200",
        "Side A     Side Z   Commit Rate\nNew York   b        100\nb          c        200",
        "Our links\n\nfrom to owner speed\nNew York\tb\tus\t100\n# new\nb\t\tc them 200",
        "from\tto\towner\tspeed\tnote\nNew York\tb\t\t100\told\nb\tc\tus\t200",
    ],
)
def test_columns_padded_with_tabs_and_spaces(imported, text):
    assert links(imported(text)) == [("New York", "b", 100, "duplex"), ("b", "c", 200, "duplex")]


def test_empty_cells_between_tabs_are_no_padding(imported):
    text = "\tZürich\tNO\t010\nZürich\t\t1200\t0\nNO\t0\t\t50.5\n010\t0\t0"
    assert demands(imported(LINKS, text)) == CLEAN_DEMANDS


def test_a_gap_among_spaces_gets_a_warning(imported):
    result = imported("from to capacity metric\na b 100 5\nb c     7")
    assert "warning: 1 row with too few cells, which are taken from the left (line 3)" in notes(
        result
    )
