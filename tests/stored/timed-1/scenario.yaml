name: pinned
links: [{from: a, to: b, capacity: 7}]
impairment: {delay: 20ms}
flows: [{name: film, source: a, destination: b, utility: video-hd}]
timeline:
  - {at: 1s, flows: {news: {source: a, destination: b, utility: video-hd}}}
  - {at: 5s, flows: {film: null}}
  - {at: 9s}
