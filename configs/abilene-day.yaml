# A day on the Abilene backbone, hour by hour, for `dpda replay`.
# Graph: Internet Topology Zoo (Knight et al., 2011; CC BY 4.0). Capacities and flows are synthetic.
# Hours are New York's. Each city follows its own clock, so the evening peak moves west.
version: 1
name: abilene-day
unit: Mbit/s
nodes:
  New York: {position: [-74.0, 40.7]}
  Washington DC: {position: [-77.0, 38.9]}
  Atlanta: {position: [-84.4, 33.7]}
  Indianapolis: {position: [-86.2, 39.8]}
  Chicago: {position: [-87.6, 41.9]}
  Kansas City: {position: [-94.6, 39.1]}
  Houston: {position: [-95.4, 29.8]}
  Denver: {position: [-105.0, 39.7]}
  Seattle: {position: [-122.3, 47.6]}
  Sunnyvale: {position: [-122.0, 37.4]}
  Los Angeles: {position: [-118.2, 34.1]}
links:
  - {from: New York, to: Chicago, capacity: 63.7}
  - {from: New York, to: Washington DC, capacity: 15.9}
  - {from: Chicago, to: Indianapolis, capacity: 15.9}
  - {from: Washington DC, to: Atlanta, capacity: 63.7}
  - {from: Indianapolis, to: Kansas City, capacity: 63.7}
  - {from: Indianapolis, to: Atlanta, capacity: 63.7}
  - {from: Atlanta, to: Houston, capacity: 63.7}
  - {from: Seattle, to: Sunnyvale, capacity: 39.8}
  - {from: Seattle, to: Denver, capacity: 63.7}
  - {from: Sunnyvale, to: Los Angeles, capacity: 39.8}
  - {from: Sunnyvale, to: Denver, capacity: 39.8}
  - {from: Denver, to: Kansas City, capacity: 39.8}
  - {from: Los Angeles, to: Houston, capacity: 39.8}
  - {from: Houston, to: Kansas City, capacity: 39.8}
utilities:
  tv: {type: ladder, rates: [2, 5, 10, 20], values: [8, 14, 19, 23]}
  films: {type: ladder, rates: [3, 8, 16], values: [10, 16, 20]}
  calls: {type: ladder, rates: [1, 3, 6], values: [9, 14, 17]}
  backup: {type: points, rates: [0, 10, 30], values: [0, 4, 7]}
flows:  # at midnight
  - {name: tv-was, source: New York, destination: Washington DC, utility: tv, max_rate: 5}
  - {name: tv-atl, source: New York, destination: Atlanta, utility: tv, max_rate: 5}
  - {name: tv-ind, source: New York, destination: Indianapolis, utility: tv, max_rate: 5}
  - {name: tv-chi, source: New York, destination: Chicago, utility: tv, max_rate: 5}
  - {name: tv-kan, source: New York, destination: Kansas City, utility: tv, max_rate: 5}
  - {name: tv-hou, source: New York, destination: Houston, utility: tv, max_rate: 5}
  - {name: tv-den, source: New York, destination: Denver, utility: tv, max_rate: 20}
  - {name: tv-sea, source: New York, destination: Seattle, utility: tv, max_rate: 20}
  - {name: tv-snv, source: New York, destination: Sunnyvale, utility: tv, max_rate: 20}
  - {name: tv-lax, source: New York, destination: Los Angeles, utility: tv, max_rate: 20}
  - {name: films-nyc, source: Los Angeles, destination: New York, utility: films, max_rate: 8}
  - {name: films-was, source: Los Angeles, destination: Washington DC, utility: films, max_rate: 8}
  - {name: films-atl, source: Los Angeles, destination: Atlanta, utility: films, max_rate: 8}
  - {name: films-ind, source: Los Angeles, destination: Indianapolis, utility: films, max_rate: 8}
  - {name: films-chi, source: Los Angeles, destination: Chicago, utility: films, max_rate: 16}
  - {name: films-kan, source: Los Angeles, destination: Kansas City, utility: films, max_rate: 16}
  - {name: films-hou, source: Los Angeles, destination: Houston, utility: films, max_rate: 16}
  - {name: films-den, source: Los Angeles, destination: Denver, utility: films, max_rate: 16}
  - {name: films-sea, source: Los Angeles, destination: Seattle, utility: films, max_rate: 16}
  - {name: films-snv, source: Los Angeles, destination: Sunnyvale, utility: films, max_rate: 16}
timeline:  # each step gives only what changes; a flow that is null has ended
  - name: "01:00"
    flows:
      tv-was: {max_rate: 2}
      tv-atl: {max_rate: 2}
      tv-ind: {max_rate: 2}
      tv-den: {max_rate: 5}
      films-chi: {max_rate: 8}
      films-kan: {max_rate: 8}
      films-hou: {max_rate: 8}
      backup-was: {source: Washington DC, destination: Denver, utility: backup}
  - name: "02:00"
    flows:
      tv-chi: {max_rate: 2}
      tv-kan: {max_rate: 2}
      tv-hou: {max_rate: 2}
      tv-sea: {max_rate: 5}
      tv-snv: {max_rate: 5}
      tv-lax: {max_rate: 5}
      films-nyc: {max_rate: 3}
      films-was: {max_rate: 3}
      films-atl: {max_rate: 3}
      films-ind: {max_rate: 3}
      films-den: {max_rate: 8}
      backup-hou: {source: Houston, destination: Denver, utility: backup}
  - name: "03:00"
    flows:
      tv-den: {max_rate: 2}
      films-chi: {max_rate: 3}
      films-kan: {max_rate: 3}
      films-hou: {max_rate: 3}
      films-sea: {max_rate: 8}
      films-snv: {max_rate: 8}
  - name: "04:00"
    flows:
      tv-sea: {max_rate: 2}
      tv-snv: {max_rate: 2}
      tv-lax: {max_rate: 2}
      films-den: {max_rate: 3}
      backup-sea: {source: Seattle, destination: Denver, utility: backup}
  - name: "05:00"
    flows:
      films-sea: {max_rate: 3}
      films-snv: {max_rate: 3}
      backup-was: null
  - name: "06:00"
    flows:
      backup-hou: null
  - name: "07:00"
    flows:
      tv-was: {max_rate: 5}
      tv-atl: {max_rate: 5}
      tv-ind: {max_rate: 5}
  - name: "08:00"
    flows:
      tv-chi: {max_rate: 5}
      tv-kan: {max_rate: 5}
      tv-hou: {max_rate: 5}
      backup-sea: null
  - name: "09:00"
    flows:
      tv-den: {max_rate: 5}
      calls-nyc: {source: New York, destination: Chicago, utility: calls}
      calls-was: {source: Washington DC, destination: Chicago, utility: calls}
      calls-atl: {source: Atlanta, destination: Chicago, utility: calls}
      calls-ind: {source: Indianapolis, destination: Chicago, utility: calls}
  - name: "10:00"
    flows:
      tv-sea: {max_rate: 5}
      tv-snv: {max_rate: 5}
      tv-lax: {max_rate: 5}
      calls-kan: {source: Kansas City, destination: Chicago, utility: calls}
      calls-hou: {source: Houston, destination: Chicago, utility: calls}
  - name: "11:00"
    flows:
      calls-den: {source: Denver, destination: Chicago, utility: calls}
  - name: "12:00"
    flows:
      calls-sea: {source: Seattle, destination: Chicago, utility: calls}
      calls-snv: {source: Sunnyvale, destination: Chicago, utility: calls}
      calls-lax: {source: Los Angeles, destination: Chicago, utility: calls}
  - name: "13:00"
  - name: "14:00"
  - name: "15:00"
    flows:
      films-nyc: {max_rate: 8}
      films-was: {max_rate: 8}
      films-atl: {max_rate: 8}
      films-ind: {max_rate: 8}
  - name: "16:00"
    flows:
      films-chi: {max_rate: 8}
      films-kan: {max_rate: 8}
      films-hou: {max_rate: 8}
  - name: "17:00"
    flows:
      tv-was: {max_rate: 10}
      tv-atl: {max_rate: 10}
      tv-ind: {max_rate: 10}
      films-den: {max_rate: 8}
  - name: "18:00"
    flows:
      tv-chi: {max_rate: 10}
      tv-kan: {max_rate: 10}
      tv-hou: {max_rate: 10}
      films-sea: {max_rate: 8}
      films-snv: {max_rate: 8}
      calls-nyc: null
      calls-was: null
      calls-atl: null
      calls-ind: null
  - name: "19:00"
    flows:
      tv-was: {max_rate: 20}
      tv-atl: {max_rate: 20}
      tv-ind: {max_rate: 20}
      tv-den: {max_rate: 10}
      calls-kan: null
      calls-hou: null
  - name: "20:00"
    flows:
      tv-chi: {max_rate: 20}
      tv-kan: {max_rate: 20}
      tv-hou: {max_rate: 20}
      tv-sea: {max_rate: 10}
      tv-snv: {max_rate: 10}
      tv-lax: {max_rate: 10}
      films-nyc: {max_rate: 16}
      films-was: {max_rate: 16}
      films-atl: {max_rate: 16}
      films-ind: {max_rate: 16}
      calls-den: null
  - name: "21:00"
    flows:
      tv-den: {max_rate: 20}
      films-chi: {max_rate: 16}
      films-kan: {max_rate: 16}
      films-hou: {max_rate: 16}
      calls-sea: null
      calls-snv: null
      calls-lax: null
  - name: "22:00"
    flows:
      tv-sea: {max_rate: 20}
      tv-snv: {max_rate: 20}
      tv-lax: {max_rate: 20}
      films-den: {max_rate: 16}
  - name: "23:00"
    flows:
      tv-was: {max_rate: 5}
      tv-atl: {max_rate: 5}
      tv-ind: {max_rate: 5}
      films-sea: {max_rate: 16}
      films-snv: {max_rate: 16}
