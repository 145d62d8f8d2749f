version: 1
name: day
unit: Mbit/s
links:
  - {from: a, to: b, capacity: 7}
  - {from: a, to: c, capacity: 4}
  - {from: b, to: c, capacity: 2}
  - {from: c, to: d, capacity: 5}
utilities:
  video: {type: ladder, rates: [1, 3, 6], values: [4, 9, 14]}
flows:
  - {name: film, source: a, destination: b, utility: video}
  - {name: news, source: d, destination: c, utility: video}
timeline:
  - {name: cap, flows: {film: {max_rate: 3}}}
  - {name: cut, links: [{from: d, to: c, capacity: 0}]}
  - name: mend
    links:
      - {from: c, to: d, capacity: 7}
    flows: {call: {source: b, destination: a, utility: voice}}
  - {flows: {film: null}}
