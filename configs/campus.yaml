# A small campus, commented: ladders, presets, a guarantee and a shared link.
version: 1
name: campus
unit: Mbit/s  # of every bare rate below, and of the results

nodes:  # optional; positions are only for drawing
  studio: {position: [0, 1]}
  core: {position: [1, 1]}
  library: {position: [2, 2]}
  hall: {position: [2, 0]}
  dorms: {position: [3, 1]}

links:
  - {from: studio, to: core, capacity: 1 Gbit/s}  # a rate may carry its own unit
  - {from: core, to: library, capacity: 20}  # duplex: 20 each way
  - {from: core, to: hall, capacity: 12}
  - {from: library, to: dorms, capacity: 10}
  - {from: hall, to: dorms, capacity: 8, mode: shared}  # a radio: 8 for both ways together

utilities:
  # A stream is worth the highest rung that it reaches, and nothing under the first.
  lecture: {type: ladder, rates: [2, 5, 10], values: [10, 22, 30]}

flows:
  - {name: lecture-hall, source: studio, destination: hall, utility: lecture, weight: 2}
  - {name: lecture-dorms, source: studio, destination: dorms, utility: lecture}

  # Presets need no definition.
  - {name: film, source: core, destination: dorms, utility: video-4k}
  - {name: seminar, source: core, destination: library, utility: video-hd}
  - {name: tutorial, source: dorms, destination: hall, utility: video-call}

  # A guarantee is met whatever it costs the others.
  - {name: help-line, source: dorms, destination: core, utility: voice, min_rate: 80 kbit/s}

  # A utility may be written in place. This one is glad of whatever is left.
  - {name: backup, source: core, destination: library, utility: {type: log}}
