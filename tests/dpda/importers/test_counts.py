"""Demands that are counts of bytes, and flat matrices, in which the Abilene traffic comes."""

import pytest

from tests.dpda.importers.views import demands, links, notes, over_time

LINKS = "from,to,capacity\na,b,100\nb,c,100"
NUMBERED = "0,2,100\n2,1,100"


@pytest.mark.parametrize(
    "text",
    [
        "src,dst,bytes\na,b,1500000",
        "src,dst,packets,dOctets\na,b,9,1500000",
        "src,dst,total_bits\na,b,12000000",
        "src,dst,sentKBytes\na,b,1500",
        "src,dst,Megabytes\na,b,1.5",
        "src,dst,Volume (GB)\na,b,0.0015",
        "src,dst,traffic_KiB\na,b,1464.84375",
        "src,dst,Bytes (M)\na,b,1.5",
        "src,dst,Bytes\na,b,1.5 M",
        "src,dst,volume\na,b,1.5 MB",
        "src,dst,volume,unit\na,b,1500,kB",
        "src,dst,volume\n,,[bytes]\na,b,1500000",
        "Traffic in bytes\n,a,b\na,0,1500000",
        "Bytes per minute\n,a,b\na,0,1500000",
        "Octets sent, by site\nsrc,dst,volume\na,b,1500000",
        "MB,a,b,c\na,0,1.5,0",
        "# unit: octets\ntime,a->b,b->c\n1,1500000,0",
    ],
)
def test_a_count_is_a_rate_only_over_an_interval(imported, refused, text):
    assert refused(LINKS, text).count("--interval") == 1
    assert demands(imported(LINKS, text, interval=60)) == [("a", "b", 0.2)]


@pytest.mark.parametrize(
    ("text", "seconds"),
    [("src,dst,Bytes/5min\na,b,9", 300), ("GB per day\n,a,b\na,0,9", 86_400)],
)
def test_an_interval_that_the_file_contradicts_gets_a_warning(imported, text, seconds):
    said = f"counts over {seconds:,} s, but --interval is 60 s"
    assert said in notes(imported(LINKS, text, interval=60))
    assert "counts over" not in notes(imported(LINKS, text, interval=seconds))


def test_a_size_in_a_title_is_no_unit(imported):
    assert demands(imported(LINKS, "Load on the 10 GB links\n,a,b\na,0,7")) == [("a", "b", 7)]


def test_bare_counts_need_their_unit_which_leaves_capacities_alone(imported, refused):
    text = "from,to,volume\na,b,1.5"
    assert "give --input-unit bytes or bits" in refused(LINKS, text, interval=60)
    assert "or give --interval" in refused(LINKS, text, input_unit="MB")
    result = imported(LINKS, text, interval=60, input_unit="MB")
    assert (demands(result), links(result)[0][2]) == ([("a", "b", 0.2)], 100)


@pytest.mark.parametrize("name", ["bytes/s", "bytes_per_second", "Traffic (Bps)"])
def test_rates_in_bytes_need_no_interval(imported, name):
    text = f"from,to,{name}\na,b,25000"
    assert demands(imported(LINKS, text)) == [("a", "b", 0.2)]
    result = imported(LINKS, text, interval=60)
    assert demands(result) == [("a", "b", 0.2)]
    assert "--interval does not change" in notes(result)


def test_packets_are_no_rate(refused):
    assert "'packets' counts packets" in refused(LINKS, "src,dst,packets\na,b,9", interval=60)


@pytest.mark.parametrize("above", ["", "Monday\n", "0 1 2 3 4 5 6 7 8\n"])
@pytest.mark.parametrize("delimiter", " ,\t")
def test_a_flat_matrix_has_a_line_for_each_time(imported, above, delimiter):
    text = above + "0 10 20 30 0 40 50 60 0\n0 11 21 31 0 41 51 61 0"
    result = imported(NUMBERED, text.replace(" ", delimiter))
    start, later = over_time(result)
    assert start == {"0>1": 10, "0>2": 20, "1>0": 30, "1>2": 40, "2>0": 50, "2>1": 60}
    assert later == {name: rate + 1 for name, rate in start.items()}
    assert "in this order: 0, 1, 2" in notes(result)


def test_a_flat_matrix_follows_the_order_in_which_nodes_are_listed(imported):
    topology = "id,label\n1,x\n0,1\n\nfrom,to,capacity\n0,1,5"
    assert demands(imported(topology, "0 7 0 0")) == [("x", "1", 7)]


def test_of_five_numbers_for_a_pair_the_first_is_taken(imported):
    text = " " + "  ".join(f"{rate:e} 1 2 3 4" for rate in (9, 0, 375_000, 0, 0, 0, 0, 0, 0))
    assert "the Abilene traffic needs --input-unit bytes" in notes(imported(LINKS, text))
    result = imported(LINKS, text, input_unit="bytes", interval=300, scale_demands=100)
    assert demands(result) == [("a", "c", 1)]


def test_a_flat_matrix_of_another_size_is_refused(refused):
    assert "has 16 numbers, where a flat matrix of the topology's 3" in refused(LINKS, "1 " * 16)
    assert refused(LINKS, "1 " * 9 + "\n" + "1 " * 8) == "traffic:2: has 8 numbers, and not 9"
