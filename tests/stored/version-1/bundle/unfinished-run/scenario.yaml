version: 1
name: triangle
unit: Mbit/s
routing: ecmp
links:
  - {from: a, to: b, capacity: 4}
  - {from: b, to: c, capacity: 3, mode: shared}
  - {from: a, to: c, capacity: 2, impairment: {delay: 0.001}}
flows:
  - name: film
    source: a
    destination: c
    utility: {type: ladder, rates: [1, 2, 4], values: [2, 3, 5]}
  - {name: copy, source: b, destination: c, utility: {type: log}}
