version: 1
name: pinned
unit: Mbit/s
routing: adaptive
nodes:
  a: {host: ash, prefixes: ["10.1.0.0/24"]}
  d: {host: birch, prefixes: ["10.7.0.0/24", "2001:db8:7::/48"]}
links:
  - {from: a, to: b, capacity: 4, groups: [duct]}
  - {from: b, to: c, capacity: 3, mode: shared, weight: 2}
  - {from: a, to: c, capacity: 1, groups: [duct]}
  - {from: c, to: d, capacity: 9}
flows:
  - name: film
    source: a
    destination: d
    utility: {type: ladder, rates: [1, 3, 6], values: [4, 9, 14]}
    match: {protocol: tcp, destination: "10.7.0.12/32", source_port: 443}
    demand: measured
  - name: backup
    source: b
    destination: d
    utility: {type: alpha_fair, alpha: 2}
    headroom: 1.25
    min_rate: 0.5
  - {name: call, source: a, destination: c, utility: voice, next_hops: {a: [b], b: [c]}}
