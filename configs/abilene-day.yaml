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
  tv: {type: ladder, rates: [1, 2.5, 5, 10], values: [8, 14, 19, 23]}
  films: {type: ladder, rates: [1.5, 4, 8], values: [10, 16, 20]}
  calls: {type: ladder, rates: [0.5, 1.5, 3], values: [9, 14, 17]}
  backup: {type: points, rates: [0, 10, 30], values: [0, 4, 7]}
flows:  # at midnight
  - {name: tv-was, source: New York, destination: Washington DC, utility: tv, max_rate: 2.5}
  - {name: tv-atl, source: New York, destination: Atlanta, utility: tv, max_rate: 2.5}
  - {name: tv-ind, source: New York, destination: Indianapolis, utility: tv, max_rate: 2.5}
  - {name: tv-chi, source: New York, destination: Chicago, utility: tv, max_rate: 2.5}
  - {name: tv-kan, source: New York, destination: Kansas City, utility: tv, max_rate: 2.5}
  - {name: tv-hou, source: New York, destination: Houston, utility: tv, max_rate: 2.5}
  - {name: tv-den, source: New York, destination: Denver, utility: tv, max_rate: 10}
  - {name: tv-sea, source: New York, destination: Seattle, utility: tv, max_rate: 10}
  - {name: tv-snv, source: New York, destination: Sunnyvale, utility: tv, max_rate: 10}
  - {name: tv-lax, source: New York, destination: Los Angeles, utility: tv, max_rate: 10}
  - {name: films-nyc, source: Los Angeles, destination: New York, utility: films, max_rate: 4}
  - {name: films-was, source: Los Angeles, destination: Washington DC, utility: films, max_rate: 4}
  - {name: films-atl, source: Los Angeles, destination: Atlanta, utility: films, max_rate: 4}
  - {name: films-ind, source: Los Angeles, destination: Indianapolis, utility: films, max_rate: 4}
  - {name: films-chi, source: Los Angeles, destination: Chicago, utility: films, max_rate: 8}
  - {name: films-kan, source: Los Angeles, destination: Kansas City, utility: films, max_rate: 8}
  - {name: films-hou, source: Los Angeles, destination: Houston, utility: films, max_rate: 8}
  - {name: films-den, source: Los Angeles, destination: Denver, utility: films, max_rate: 8}
  - {name: films-sea, source: Los Angeles, destination: Seattle, utility: films, max_rate: 8}
  - {name: films-snv, source: Los Angeles, destination: Sunnyvale, utility: films, max_rate: 8}
  # All day long:
  - {name: news-nyc, source: Washington DC, destination: New York, utility: video-sd}
  - {name: news-atl, source: Washington DC, destination: Atlanta, utility: video-sd}
  - {name: news-ind, source: Washington DC, destination: Indianapolis, utility: video-sd}
  - {name: news-chi, source: Washington DC, destination: Chicago, utility: video-sd}
  - {name: news-kan, source: Washington DC, destination: Kansas City, utility: video-sd}
  - {name: news-hou, source: Washington DC, destination: Houston, utility: video-sd}
  - {name: news-den, source: Washington DC, destination: Denver, utility: video-sd}
  - {name: news-sea, source: Washington DC, destination: Seattle, utility: video-sd}
  - {name: news-snv, source: Washington DC, destination: Sunnyvale, utility: video-sd}
  - {name: news-lax, source: Washington DC, destination: Los Angeles, utility: video-sd}
  - {name: weather-nyc, source: Atlanta, destination: New York, utility: video-sd}
  - {name: weather-was, source: Atlanta, destination: Washington DC, utility: video-sd}
  - {name: weather-ind, source: Atlanta, destination: Indianapolis, utility: video-sd}
  - {name: weather-chi, source: Atlanta, destination: Chicago, utility: video-sd}
  - {name: weather-kan, source: Atlanta, destination: Kansas City, utility: video-sd}
  - {name: weather-hou, source: Atlanta, destination: Houston, utility: video-sd}
  - {name: weather-den, source: Atlanta, destination: Denver, utility: video-sd}
  - {name: weather-sea, source: Atlanta, destination: Seattle, utility: video-sd}
  - {name: weather-snv, source: Atlanta, destination: Sunnyvale, utility: video-sd}
  - {name: weather-lax, source: Atlanta, destination: Los Angeles, utility: video-sd}
  - {name: sport-nyc, source: Kansas City, destination: New York, utility: video-sd}
  - {name: sport-was, source: Kansas City, destination: Washington DC, utility: video-sd}
  - {name: sport-atl, source: Kansas City, destination: Atlanta, utility: video-sd}
  - {name: sport-ind, source: Kansas City, destination: Indianapolis, utility: video-sd}
  - {name: sport-chi, source: Kansas City, destination: Chicago, utility: video-sd}
  - {name: sport-hou, source: Kansas City, destination: Houston, utility: video-sd}
  - {name: sport-den, source: Kansas City, destination: Denver, utility: video-sd}
  - {name: sport-sea, source: Kansas City, destination: Seattle, utility: video-sd}
  - {name: sport-snv, source: Kansas City, destination: Sunnyvale, utility: video-sd}
  - {name: sport-lax, source: Kansas City, destination: Los Angeles, utility: video-sd}
  - {name: games-nyc, source: Seattle, destination: New York, utility: video-sd}
  - {name: games-was, source: Seattle, destination: Washington DC, utility: video-sd}
  - {name: games-atl, source: Seattle, destination: Atlanta, utility: video-sd}
  - {name: games-ind, source: Seattle, destination: Indianapolis, utility: video-sd}
  - {name: games-chi, source: Seattle, destination: Chicago, utility: video-sd}
  - {name: games-kan, source: Seattle, destination: Kansas City, utility: video-sd}
  - {name: games-hou, source: Seattle, destination: Houston, utility: video-sd}
  - {name: games-den, source: Seattle, destination: Denver, utility: video-sd}
  - {name: games-snv, source: Seattle, destination: Sunnyvale, utility: video-sd}
  - {name: games-lax, source: Seattle, destination: Los Angeles, utility: video-sd}
  - {name: clips-nyc, source: Sunnyvale, destination: New York, utility: video-sd}
  - {name: clips-was, source: Sunnyvale, destination: Washington DC, utility: video-sd}
  - {name: clips-atl, source: Sunnyvale, destination: Atlanta, utility: video-sd}
  - {name: clips-ind, source: Sunnyvale, destination: Indianapolis, utility: video-sd}
  - {name: clips-chi, source: Sunnyvale, destination: Chicago, utility: video-sd}
  - {name: clips-kan, source: Sunnyvale, destination: Kansas City, utility: video-sd}
  - {name: clips-hou, source: Sunnyvale, destination: Houston, utility: video-sd}
  - {name: clips-den, source: Sunnyvale, destination: Denver, utility: video-sd}
  - {name: clips-sea, source: Sunnyvale, destination: Seattle, utility: video-sd}
  - {name: clips-lax, source: Sunnyvale, destination: Los Angeles, utility: video-sd}
timeline:  # each step gives only what changes; a flow that is null has ended
  - name: "01:00"
    flows:
      tv-was: {max_rate: 1}
      tv-atl: {max_rate: 1}
      tv-ind: {max_rate: 1}
      tv-den: {max_rate: 2.5}
      films-chi: {max_rate: 4}
      films-kan: {max_rate: 4}
      films-hou: {max_rate: 4}
      backup-was: {source: Washington DC, destination: Denver, utility: backup}
  - name: "02:00"
    flows:
      tv-chi: {max_rate: 1}
      tv-kan: {max_rate: 1}
      tv-hou: {max_rate: 1}
      tv-sea: {max_rate: 2.5}
      tv-snv: {max_rate: 2.5}
      tv-lax: {max_rate: 2.5}
      films-nyc: {max_rate: 1.5}
      films-was: {max_rate: 1.5}
      films-atl: {max_rate: 1.5}
      films-ind: {max_rate: 1.5}
      films-den: {max_rate: 4}
      backup-hou: {source: Houston, destination: Denver, utility: backup}
  - name: "03:00"
    flows:
      tv-den: {max_rate: 1}
      films-chi: {max_rate: 1.5}
      films-kan: {max_rate: 1.5}
      films-hou: {max_rate: 1.5}
      films-sea: {max_rate: 4}
      films-snv: {max_rate: 4}
  - name: "04:00"
    flows:
      tv-sea: {max_rate: 1}
      tv-snv: {max_rate: 1}
      tv-lax: {max_rate: 1}
      films-den: {max_rate: 1.5}
      backup-sea: {source: Seattle, destination: Denver, utility: backup}
  - name: "05:00"
    flows:
      films-sea: {max_rate: 1.5}
      films-snv: {max_rate: 1.5}
      backup-was: null
  - name: "06:00"
    flows:
      backup-hou: null
  - name: "07:00"
    flows:
      tv-was: {max_rate: 2.5}
      tv-atl: {max_rate: 2.5}
      tv-ind: {max_rate: 2.5}
  - name: "08:00"
    flows:
      tv-chi: {max_rate: 2.5}
      tv-kan: {max_rate: 2.5}
      tv-hou: {max_rate: 2.5}
      backup-sea: null
  - name: "09:00"
    flows:
      tv-den: {max_rate: 2.5}
      calls-nyc: {source: New York, destination: Chicago, utility: calls}
      calls-was: {source: Washington DC, destination: Chicago, utility: calls}
      calls-atl: {source: Atlanta, destination: Chicago, utility: calls}
      calls-ind: {source: Indianapolis, destination: Chicago, utility: calls}
  - name: "10:00"
    flows:
      tv-sea: {max_rate: 2.5}
      tv-snv: {max_rate: 2.5}
      tv-lax: {max_rate: 2.5}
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
      films-nyc: {max_rate: 4}
      films-was: {max_rate: 4}
      films-atl: {max_rate: 4}
      films-ind: {max_rate: 4}
  - name: "16:00"
    flows:
      films-chi: {max_rate: 4}
      films-kan: {max_rate: 4}
      films-hou: {max_rate: 4}
  - name: "17:00"
    flows:
      tv-was: {max_rate: 5}
      tv-atl: {max_rate: 5}
      tv-ind: {max_rate: 5}
      films-den: {max_rate: 4}
  - name: "18:00"
    flows:
      tv-chi: {max_rate: 5}
      tv-kan: {max_rate: 5}
      tv-hou: {max_rate: 5}
      films-sea: {max_rate: 4}
      films-snv: {max_rate: 4}
      calls-nyc: null
      calls-was: null
      calls-atl: null
      calls-ind: null
  - name: "19:00"
    flows:
      tv-was: {max_rate: 10}
      tv-atl: {max_rate: 10}
      tv-ind: {max_rate: 10}
      tv-den: {max_rate: 5}
      calls-kan: null
      calls-hou: null
  - name: "20:00"
    flows:
      tv-chi: {max_rate: 10}
      tv-kan: {max_rate: 10}
      tv-hou: {max_rate: 10}
      tv-sea: {max_rate: 5}
      tv-snv: {max_rate: 5}
      tv-lax: {max_rate: 5}
      films-nyc: {max_rate: 8}
      films-was: {max_rate: 8}
      films-atl: {max_rate: 8}
      films-ind: {max_rate: 8}
      calls-den: null
  - name: "21:00"
    flows:
      tv-den: {max_rate: 10}
      films-chi: {max_rate: 8}
      films-kan: {max_rate: 8}
      films-hou: {max_rate: 8}
      calls-sea: null
      calls-snv: null
      calls-lax: null
  - name: "22:00"
    flows:
      tv-sea: {max_rate: 10}
      tv-snv: {max_rate: 10}
      tv-lax: {max_rate: 10}
      films-den: {max_rate: 8}
  - name: "23:00"
    flows:
      tv-was: {max_rate: 2.5}
      tv-atl: {max_rate: 2.5}
      tv-ind: {max_rate: 2.5}
      films-sea: {max_rate: 8}
      films-snv: {max_rate: 8}
