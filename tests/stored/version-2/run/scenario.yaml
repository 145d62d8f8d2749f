version: 1
name: pinned
unit: Mbit/s
routing: adaptive
links:
  - {from: a, to: b, capacity: 4}
  - {from: b, to: c, capacity: 3, mode: shared, weight: 2}
  - {from: a, to: c, capacity: 1}
  - {from: c, to: d, capacity: 9, mode: oneway}
  - {from: b, to: d, capacity: 0}
flows:
  - name: film
    source: a
    destination: d
    utility: {type: ladder, rates: [1, 3, 6], values: [4, 9, 14]}
  - {name: backup, source: b, destination: d, utility: {type: log}, min_rate: 0.5}
  - {name: call, source: a, destination: c, utility: voice, next_hops: {a: [b], b: [c]}}
