"""Small files of our own, with the quirks of real ones."""

GRAPHML = """\
<?xml version="1.0" encoding="utf-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <key attr.name="LinkSpeedRaw" attr.type="double" for="edge" id="d0"/>
  <key attr.name="LinkLabel" attr.type="string" for="edge" id="d1"/>
  <key attr.name="label" attr.type="string" for="node" id="d2"/>
  <key attr.name="Longitude" attr.type="double" for="node" id="d3"/>
  <key attr.name="Latitude" attr.type="double" for="node" id="d4"/>
  <graph edgedefault="undirected">
    <node id="0"><data key="d2">Bodø</data><data key="d3">14</data><data key="d4">67</data></node>
    <node id="1"><data key="d2">Hub</data></node>
    <node id="2"><data key="d2">Hub</data></node>
    <node id="3"><data key="d2">Island</data></node>
    <edge id="e" source="0" target="1"><data key="d0">1000000000.0</data></edge>
    <edge id="e" source="1" target="0"><data key="d0">2.5e9</data></edge>
    <edge source="1" target="2"><data key="d1">2-34 Mbit/s</data></edge>
    <edge source="2" target="2"/>
  </graph>
</graphml>
"""

GML = """\
Creator "a toolset"
graph
[
  Note "spans
    two [lines] # and is no comment"
  node [ id 0 label "Bod&#248;" Longitude 14 Latitude 67 ]
  node [ id 1 label "Hub" ]
  node [ id 2 label "Hub" ]
  node [ id 3 label "Ísland" ]
  edge [ source 0 target 1 LinkSpeedRaw 1e+09 key 0 ]
  edge [ source 1 target 0 LinkSpeedRaw 2500000000.0 key 0 ]
  edge [ source 1 target 2 LinkLabel "2-34 Mbit/s" ]
  edge [ source 2 target 2 ]
]
"""

SNDLIB = """\
?SNDlib native format; type: network; version: 1.0
META (
  unit = GBITPERSEC
  origin = made up (for tests
)
NODES (
  a ( 4.35 50.84 )
  b
  c ( 1 2 )
)
# <link_id> ( <source> <target> ) ...
LINKS (
  L1 ( a b ) 10.00 0.00 0.00 0.00 ( 40.00 804.00 )
  L2 ( b c ) 0.00 0.00 0.00 0.00 ( 2.50 100.00 10.00 300.00 )
  L3 ( c b ) 1.00 0.00 0.00 0.00 ( )
)
DEMANDS (
  D1 ( a c ) 1 3.00 UNLIMITED
  D2 ( a c ) 3 0.1 4
)
ADMISSIBLE_PATHS (
  D1 (
    P_0 ( L1 L2 )
  )
)
"""

SNDLIB_XML = """\
<?xml version="1.0" encoding="ISO-8859-1"?>
<network xmlns="http://sndlib.zib.de/network" version="1.0">
 <meta><unit>GBITPERSEC</unit></meta>
 <networkStructure>
  <nodes>
   <node id="a"><coordinates><x>4.35</x><y>50.84</y></coordinates></node>
   <node id="b"/>
   <node id="c"><coordinates><x>1</x><y>2</y></coordinates></node>
  </nodes>
  <links>
   <link id="L1"><source>a</source><target>b</target>
    <preInstalledModule><capacity>10.0</capacity></preInstalledModule></link>
   <link id="L2"><source>b</source><target>c</target>
    <additionalModules><addModule><capacity>2.5</capacity></addModule></additionalModules></link>
   <link id="L3"><source>c</source><target>b</target>
    <preInstalledModule><capacity>1</capacity></preInstalledModule></link>
  </links>
 </networkStructure>
 <demands>
  <demand id="D1"><source>a</source><target>c</target><demandValue> 3.0 </demandValue></demand>
  <demand id="D2"><source>a</source><target>c</target>
   <routingUnit>3</routingUnit><demandValue>0.1</demandValue></demand>
 </demands>
</network>
"""

REPETITA = """\
NODES 3
label x y
2 -1.6 42.8
1 -2.4 42.4
0 0.0 0.0

EDGES 6
label src dest weight bw delay
edge_0 0 1 160 622000 158
edge_1 1 0 160 155000 158
edge_2 1 2 10 1000000 90
edge_3 2 1 10 1000000 90
edge_4 1 2 10 500000 90
edge_5 2 1 10 500000 90
"""

REPETITA_DEMANDS = """\
DEMANDS 2
label src dest bw
demand_0 0 2 365700
demand_1 1 0 0
"""

NODE_LINK = """\
{"directed": true, "multigraph": false,
 "graph": {"demands": {"0": {"2": 7.5}, "2": {"0": 1}}},
 "nodes": [{"id": 0, "name": "NO", "pos": [10.7, 59.9]}, {"id": 1}, {"id": 2}],
 "edges": [{"source": 0, "target": 1, "capacity": 50},
           {"source": 1, "target": 0, "capacity": 50},
           {"source": 1, "target": 2, "capacity": "1 Gbps"}]}
"""

LINKS = """\
from,to,capacity
Zürich,NO,2500.5
NO,010,1000
010,1.10,622
"""

DEMANDS = """\
source,destination,demand
Zürich,NO,1200
NO,010,50.5
"""

MATRIX = """\
,Zürich,NO,010
Zürich,40,1200,
NO,0,-,50.5
"""
