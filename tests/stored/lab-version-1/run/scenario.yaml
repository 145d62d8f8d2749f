version: 1
name: diamond
unit: Mbit/s
links:
  - {from: "west; flush ruleset", to: "$(touch pwned) `north`", capacity: 3}
  - {from: "$(touch pwned) `north`", to: "-東 <b>#", capacity: 3}
  - {from: "west; flush ruleset", to: "link delete shaper \"south\" }", capacity: 1}
  - {from: "link delete shaper \"south\" }", to: "-東 <b>#", capacity: 4}
flows:
  - name: "wide; delete table ip dpda"
    source: "west; flush ruleset"
    destination: "-東 <b>#"
    utility: {type: ladder, rates: [1, 2, 4], values: [10, 11, 12]}
  - name: "local <i>'"
    source: "link delete shaper \"south\" }"
    destination: "-東 <b>#"
    utility: {type: ladder, rates: [3, 9], values: [10, 11]}
  - name: back
    source: "-東 <b>#"
    destination: "$(touch pwned) `north`"
    utility: {type: ladder, rates: [0.5], values: [10]}
