"""Files with several tables, or with more in a table than links and rates."""

import pytest

from tests.dpda.importers import samples
from tests.dpda.importers.samples import CLEAN_DEMANDS, CLEAN_LINKS, LINKS
from tests.dpda.importers.views import demands, links, notes, positions, weights

TWO_LINKS = [("a", "b", 400, "duplex"), ("b", "c", 100, "duplex")]


@pytest.mark.parametrize("delimiter", ",;\t ")
@pytest.mark.parametrize("title", ["{}", "# {}", "[{}]"])
def test_titled_tables(imported, delimiter, title):
    text = samples.SECTIONS.replace("IGP Weights", "IGP_Weights").replace(",", delimiter)
    for name in ("Nodes", "Links", "Demands", "Tunnels"):
        text = text.replace(name, title.format(name))
    result = imported(text)
    assert (links(result), weights(result)) == (TWO_LINKS, [10, 30])
    assert demands(result) == [("a", "c", 70)]
    assert positions(result) == {"a": (4, 52), "b": (5, 51)}
    assert "the table at line 15" in notes(result)
    assert "'role'" in notes(result)


@pytest.mark.parametrize(
    "text",
    [
        "from,to,capacity\na,b,400\nb,c,100\nsource,dest,traffic\na,c,70",
        "src,dst,demand\na,c,70\n\nfrom,to,speed\na,b,400\nb,c,100",
        "from,to,capacity\na,b,400\n\nsrc,dst,speed\nb,c,100\n\nfrom,to,demand\na,c,70",
        "LINKS\na b 400\nb c 100\nDEMANDS\na c 70",
        "a,b,400\nb,c,100\n# demands\na,c,70",
        "from,to,capacity\na,b,400\nb,c,100\n\nfrom,to,demand\na,c,70\n\nname,role\na,core",
    ],
)
def test_demands_are_not_taken_for_links(imported, text):
    result = imported(text, default_capacity=1)
    assert (links(result), demands(result)) == (TWO_LINKS, [("a", "c", 70)])


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("id,x,y\na,1,2\nb,3,4\nfrom,to,capacity\na,b,400\nb,c,100", "rates without"),
        ("a,1,2\nb,3,4\nc,5,6\n\nfrom,to,capacity\na,b,400\nb,c,100", "lines 1 to 3"),
        ("NODES\na 1 2\nb 3 4\nc 5 6\nEDGES\na b 400\nb c 100", "the table at line 1"),
        ("3 2\na b 400\nb c 100", "line 1, '3 2'"),
        ("Links from here to there\nfrom to capacity\na b 400\nb c 100", "line 1"),
        ("# source,target,capacity_gbps\na,b,0.4\nb,c,0.1", "duplex"),
        ("# Capacities in Gbit/s, as planned\nfrom,to,capacity\na,b,0.4\nb,c,0.1", "the title"),
        ("#,from,to,capacity\n1,a,b,400\n2,b,c,100", "'#'"),
        (":START_ID,:END_ID,capacity:float,:TYPE\na,b,400,IP\nb,c,100,IP", "':TYPE'"),
        ("from,to,capacity,delay\nname,name,[Gbit/s],[ms]\na,b,0.4,1\nb,c,0.1,2", "'delay'"),
        ("from,to,capacity,delay\n,,-,ms\na,b,400,1\nb,c,100,2", "'delay'"),
        ("from,to,capacity\n-,-,(Gbps)\na,b,0.4\nb,c,0.1", "duplex"),
        (
            "router\n#name\tcity\tlatitude\tlongitude\na\tAsh\t1\t2\nlink\n#as built\n"
            "#x\ty\tcapacity(kbps)\tOSPF\na\tb\t400000 1\nb\tc\t100000 846",
            "'OSPF'",
        ),
    ],
)
def test_what_stands_round_the_links(imported, text, named):
    result = imported(text, default_capacity=1)
    assert links(result) == TWO_LINKS
    assert named in notes(result)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("u,v,weight\na,b,7", {}),
        ("Von,Nach,Metric\na,b,7", {}),
        ("# from to cost\na b 7", {}),
        ("a b 7", {"weight_attribute": "3"}),
    ],
)
def test_a_third_column_may_be_a_weight(imported, text, options):
    result = imported(text, default_capacity=5, **options)
    assert (links(result), weights(result)) == ([("a", "b", 5, "duplex")], [7])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (samples.INET.partition("\n")[2], "net:1: the rows down to line 3 look like positions"),
        ("from,to,bw\na,b,5\nb,c,5\n\na,10,1\nb,12,3\nc,9,7", "net:5: the rows down to line 7"),
        ("4 9\n1 2 5\n2 3 5", "net:1: '4 9' looks like two counts"),
        ("from,to,rate\na,b,1\n\nsrc,dst,rate\na,b,1", "net:4: cannot tell whether this table"),
        ("from,to,capacity\na,b,1\nDEMANDS\na,b,1,gold", "net:4: expected headings"),
        ("from,to,capacity\na,b,1\n\nVon,Nach,Bedarf\na,b,1", "net:4: capacity: expected a rate"),
        ("from,to,capacity\n,,pps\na,b,1", "net:2: unit: unknown unit 'pps'"),
        ("Destination,OSPF,Capacity\na,10,400", "net:1: expected a known topology format"),
        ("name,x,y\na,1,2\nb,3,4", "net: holds no links"),
        ("from,to,Traffic (Mbps)\na,b,1", "net:2: capacity: is missing"),
    ],
)
def test_a_shape_that_is_not_understood_is_refused(refused, text, message):
    assert refused(text).startswith(message)


@pytest.mark.parametrize("other", ["OSLO 7", "Oslo 7.", "Oslo 7.0", "Ｏｓｌｏ ７"])
def test_names_that_look_alike_get_a_warning(imported, other):
    result = imported(f"from,to,capacity\nOslo 7,b,1\nb,{other},1")
    assert f"spelt in two ways (Oslo 7 and {other})" in notes(result)


def test_links_to_hosts_are_not_taken_for_positions(imported):
    assert len(links(imported("0 4 10\n1 5 10\n2 6 10\n0 1 40\n1 2 40"))) == 5


def test_rows_listed_both_ways_in_part_get_a_warning(imported):
    result = imported("from,to,capacity\na,b,1\nb,a,1\nb,c,1")
    assert "2 of 3 links have a twin the other way" in notes(result)


@pytest.mark.parametrize(
    ("text", "unused"),
    [
        ("Site,Remarks,NO,010\nZürich,head office,1200,0\nNO,,0,50.5", "Remarks"),
        ("Site,NO,010,Remarks\nZürich,1200,0,head office\nNO,0,50.5,2 racks", "Remarks"),
        ("Row,Region,Owner,Site,NO,010\n1,south,us,Zürich,1200,0\n2,north,us,NO,0,50.5", "Owner"),
        ("NO,010,\n1200,0,Zürich\n0,50.5,NO", "rows are sources"),
        ("from,to,Bedarf\nZürich,NO,1200\nNO,010,50.5", "the rates are in column 'Bedarf'"),
        ("NO,010,Source,Note\n1200,0,Zürich,new\n0,50.5,NO,", "Note"),
        ("Site,Zürich,NO,010,1.10,Users\nZürich,0,1200,0,0,77\nNO,0,0,50.5,0,12", "Users"),
        (",NO,010,Total\n,Gbit/s,kbit/s,\nZürich,1.2,0,1.2\nNO,0,50500,50500", "Total"),
        ("Zürich,NO,010,1.10\n0,1200,0,0\n0,0,50.5,0\n0,0,0,0\n0,0,0,0", "no labels"),
        ("source,destination,demand,class\n,,Gbit/s\nZürich,NO,1.2,x\nNO,010,0.0505,y", "class"),
    ],
)
def test_more_than_demands_in_a_table(imported, text, unused):
    result = imported(LINKS, text)
    assert demands(result) == CLEAN_DEMANDS
    assert unused in notes(result)


def test_a_misspelt_destination_is_not_taken_for_remarks(refused):
    assert "unknown node 'N0'" in refused(LINKS, "Site,N0,010,1.10\nZürich,1200,0,0")


def test_a_matrix_of_nodes_named_as_headings_are(imported):
    result = imported("from,to,capacity\na,b,1", "Gbit/s,a,b\na,0,2\nb,0,0")
    assert demands(result) == [("a", "b", 2000)]


def as_markdown(text):
    header, *rows = (f"| {line.replace(',', ' | ')} |\n" for line in text.splitlines())
    return header.replace("from", "**from**") + "|:--|---|--:|\n" + "".join(rows)


@pytest.mark.parametrize(
    "paste",
    [
        "```\n{}```\n".format,
        "Here it is, from me to you:\n\n```csv\n{}```\nThanks, 1, 2\n".format,
        "~~~text\n{}".format,
        "{}```".format,
        as_markdown,
        lambda text: f"```markdown\n{as_markdown(text)}```",
    ],
)
@pytest.mark.parametrize("traffic", [samples.DEMANDS, samples.MATRIX], ids=["list", "matrix"])
def test_pasted_from_markdown(imported, paste, traffic):
    result = imported(paste(LINKS), paste(traffic))
    assert (links(result), demands(result)) == (CLEAN_LINKS, CLEAN_DEMANDS)


def test_a_fence_keeps_the_line_numbers(refused):
    assert refused(f"Here:\n```json\n{samples.NODE_LINK.replace('50}', '-1}')}```").startswith(
        "net:6:"
    )


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        ("cp932", "東京"),
        ("cp932", "札幌DC"),
        ("cp932", "つくば"),
        ("euc-kr", "부산"),
        ("gb2312", "北京"),
    ],
)
def test_east_asian_code_pages_are_asked_for(imported, refused, encoding, name):
    content = f"from,to,capacity\n{name},b,10\n".encode(encoding)
    assert f"as {encoding} '{name.removesuffix('DC')}'" in refused(content)
    assert "--encoding" in refused(content)
    assert links(imported(content, encoding=encoding))[0][0] == name


@pytest.mark.parametrize("name", ["Ås", "Conceição", "Télécom", "Ærøskøbing", "L’Aquila"])
def test_western_names_are_not(imported, name):
    assert links(imported(f"from,to,capacity\n{name},b,10\n".encode("cp1252")))[0][0] == name
