version: 1
name: campus
unit: Mbit/s
nodes:
  studio: {position: [0, 1]}
  core: {position: [1, 1]}
  library: {position: [2, 2]}
  hall: {position: [2, 0]}
  dorms: {position: [3, 1]}
links:
  - {from: studio, to: core, capacity: 1000}
  - {from: core, to: library, capacity: 20}
  - {from: core, to: hall, capacity: 12}
  - {from: library, to: dorms, capacity: 10}
  - {from: hall, to: dorms, capacity: 8, mode: shared}
utilities:
  lecture: {type: ladder, rates: [2, 5, 10], values: [10, 22, 30]}
flows:
  - {name: lecture-hall, source: studio, destination: hall, utility: lecture, weight: 2}
  - {name: lecture-dorms, source: studio, destination: dorms, utility: lecture}
  - {name: film, source: core, destination: dorms, utility: video-4k}
  - {name: seminar, source: core, destination: library, utility: video-hd}
  - {name: tutorial, source: dorms, destination: hall, utility: video-call}
  - {name: help-line, source: dorms, destination: core, utility: voice, min_rate: 0.08}
  - {name: backup, source: core, destination: library, utility: {type: log}}
