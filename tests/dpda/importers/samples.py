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

PYNTM = """\
INTERFACES_TABLE
node_object_name\tremote_node_object_name\tname\tcost\tcapacity    circuit_id
a\tb\ta-b\t10\t400 1
b\ta\tb-a\t10\t400\t1
b   c   b-c   30   100   2
c\tb\t\t35\t100\t2

NODES_TABLE
name\tlon\tlat igp_shortcuts_enabled(default=False)
a\t4 52\tTrue
b

DEMANDS_TABLE
source\tdest\ttraffic\tname
a\tc\t70\tbackup
c\tb\t25

RSVP_LSP_TABLE
source\tdest\tname\tconfigured_setup_bw
a\tc\tlsp\t10
"""

INET = """\
3 2
0\t310\t7020
1\t4410\t95
2\t8800\t5120
0\t1\t8048
1\t2\t6672
"""

ROCKETFUEL = """\
Ash+Vale,+XY101 Elm102 2.5
Elm102 Ash+Vale,+XY101 2.5
Elm102 Oak+Hill,+ZZ103 7
"""

CONTAINERLAB = """\
name: lab
topology:
  kinds:
    linux: {image: alpine}
  nodes:
    a: {kind: linux, labels: {graph-posX: 10, graph-posY: 20}}
    b:
    "010": {kind: bridge}
  links:
    - endpoints: ["a:eth1", "b:Ethernet1/1"]
    - endpoints: [a:eth2, b:eth2]
      mtu: 9000
    - type: veth
      endpoints:
        - {node: b, interface: eth3}
        - {node: 010, interface: eth1}
      vars: {bandwidth: 10G}
    - endpoints: ["a:eth9", "host:a-eth9"]
    - type: dummy
      endpoint: {node: a, interface: dummy1}
"""

DOT = """\
/* graph { drawn -- here } */
graph "the lab" {
  graph [capacity_unit=Gbps, charset=latin1]; node [shape=box]
  a [label="Zürich", pos="1,2!"]; b [label=<<b>b}</b>>]
  edge [capacity=10]
  a -- b -- c [cost=3]
  subgraph cluster_access {
    edge [capacity="250 Mbps"]
    c:east -- {d; "e \\"1\\""}  // two links
  }
  a -- b [color=red, cost=3]
}
"""

TOTEM = """\
<?xml version="1.0" encoding="UTF-8"?>
<domain ASID="64512">
 <info><title>Lab</title><units><unit type="bandwidth" value="mbps"/></units></info>
 <topology>
  <nodes>
   <node id="1"><location latitude="50.6" longitude="5.5"/><rid>192.0.2.1</rid></node>
   <node id="2"><location latitude="0.0" longitude="0.0"/></node>
   <node id="3"/>
  </nodes>
  <links>
   <link id="p"><from node="1" if="so-0"/><to node="2"/><bw>2500</bw><delay>4</delay></link>
   <link id="q"><from node="2"/><to node="1"/><bw>2500</bw></link>
   <link id="r"><from node="2"/><to node="3"/></link>
   <link id="s"><from node="3"/><to node="2"/><bw>155</bw><status>DOWN</status></link>
  </links>
 </topology>
 <igp type="IS-IS"><links>
  <link id="p"><static><metric>20</metric></static></link>
  <link id="q"><static><metric>20</metric></static></link>
  <link id="r"><static><metric>7</metric><mrbw>100</mrbw><mbw>155</mbw></static></link>
 </links></igp>
 <mpls/>
</domain>
"""

TOTEM_MATRIX = """\
<?xml version="1.0" encoding="UTF-8"?>
<TrafficMatrixFile>
 <info><date>2005-01-01T00:30:00</date></info>
 <IntraTM ASID="64512">
  <src id="1"><dst id="1">900</dst><dst id="3">120000.5</dst></src>
 </IntraTM>
</TrafficMatrixFile>
"""

FNSS = """\
<topology linkdefault="undirected">
 <property name="capacity_unit" type="string">Gb</property>
 <node id="0" id.type="int"><stack name="tcp"/></node>
 <node id="1" id.type="int"/>
 <link><from type="int">0</from><to type="int">1</to>
  <property name="capacity" type="int">10</property>
  <property name="delay" type="int">2</property></link>
</topology>
"""

FNSS_MATRIX = """\
<traffic-matrix type="sequence">
 <time seq="0"><property name="volume_unit" type="string">Gbps</property>
  <origin id="0"><destination id="1">1.5</destination></origin></time>
 <time seq="1"><property name="volume_unit" type="string">kbps</property>
  <origin id="0"><destination id="1">500</destination></origin></time>
</traffic-matrix>
"""

SECTIONS = """\
Nodes
name,lon,lat,role
a,4,52,core
b,5,51,edge

Links
from,to,bandwidth,IGP Weights
a,b,400,10
b,c,100,30

Demands
from,to,bandwidth
a,c,70

Tunnels
from,to,name
a,c,gold
"""

SLOTS = """\
time,source,destination,demand
2026-03-02 08:00,Zürich,NO,40
2026-03-02 08:00,NO,010,10
2026-03-02 08:15,Zürich,NO,90
2026-03-02 08:15,NO,010,10
2026-03-02 08:15,010,NO,5
2026-03-02 08:30,Zürich,NO,20
2026-03-02 08:30,NO,010,0
"""

# What LINKS and DEMANDS hold.
CLEAN_LINKS = [
    ("Zürich", "NO", 2500.5, "duplex"),
    ("NO", "010", 1000, "duplex"),
    ("010", "1.10", 622, "duplex"),
]
CLEAN_DEMANDS = [("Zürich", "NO", 1200), ("NO", "010", 50.5)]
