# Half a minute on the Abilene backbone as streams come and go, for `dpda replay`.
# Graph: Internet Topology Zoo (Knight et al., 2011; CC BY 4.0). Capacities and flows are synthetic.
# Made from `abilene` by `with_churn`, with a mean stay of two minutes. Each link takes 20 ms.
version: 1
name: abilene-churn
unit: Mbit/s
impairment:
  delay: 0.02
nodes:
  New York: {position: [-74, 40.7]}
  Chicago: {position: [-87.7, 41.9]}
  Washington DC: {position: [-77, 38.9]}
  Indianapolis: {position: [-86.2, 39.8]}
  Atlanta: {position: [-84.4, 33.8]}
  Kansas City: {position: [-94.6, 39.1]}
  Houston: {position: [-95.4, 29.8]}
  Seattle: {position: [-122.3, 47.6]}
  Sunnyvale: {position: [-122, 37.4]}
  Denver: {position: [-105, 39.7]}
  Los Angeles: {position: [-118.2, 34]}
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
flows:
  - name: f1.1
    source: New York
    destination: Chicago
    utility: {type: ladder, rates: [3.532, 11.3], values: [10, 16]}
    weight: 1.189
  - name: f2.1
    source: New York
    destination: Washington DC
    utility: {type: ladder, rates: [3.479, 11.13], values: [10, 16]}
    weight: 1.18
  - name: f2.2
    source: New York
    destination: Washington DC
    utility: {type: ladder, rates: [3.479, 11.13], values: [10, 16]}
    weight: 1.18
  - name: f3.1
    source: New York
    destination: Indianapolis
    utility:
      type: ladder
      rates: [0.0815, 0.2038, 0.326, 0.5026, 0.7743, 1.168]
      values: [1, 2, 3, 12, 15, 20]
    weight: 0.521
  - name: f4.1
    source: New York
    destination: Atlanta
    utility:
      type: ladder
      rates: [0.4688, 1.172, 1.875, 2.891, 4.454, 6.719]
      values: [1, 2, 3, 12, 15, 20]
    weight: 1.25
  - name: f4.2
    source: New York
    destination: Atlanta
    utility:
      type: ladder
      rates: [0.4688, 1.172, 1.875, 2.891, 4.454, 6.719]
      values: [1, 2, 3, 12, 15, 20]
    weight: 1.25
  - name: f5.1
    source: New York
    destination: Seattle
    utility:
      type: ladder
      rates: [0.1754, 0.4384, 0.7014, 1.081, 1.666, 2.513]
      values: [1, 2, 3, 12, 15, 20]
    weight: 0.765
  - name: f5.2
    source: New York
    destination: Seattle
    utility:
      type: ladder
      rates: [0.1754, 0.4384, 0.7014, 1.081, 1.666, 2.513]
      values: [1, 2, 3, 12, 15, 20]
    weight: 0.765
  - name: f6.1
    source: New York
    destination: Sunnyvale
    utility: {type: ladder, rates: [1.44, 4.32, 8.639, 23.04], values: [4, 9, 14, 22]}
    weight: 1.2
  - name: f6.2
    source: New York
    destination: Sunnyvale
    utility: {type: ladder, rates: [1.44, 4.32, 8.639, 23.04], values: [4, 9, 14, 22]}
    weight: 1.2
  - name: f7.1
    source: New York
    destination: Denver
    utility: {type: ladder, rates: [3.355, 10.74], values: [10, 16]}
    weight: 1.158
  - name: f8.1
    source: New York
    destination: Los Angeles
    utility: {type: ladder, rates: [4.319, 13.82], values: [10, 16]}
    weight: 1.314
  - name: f9.1
    source: New York
    destination: Houston
    utility: {type: ladder, rates: [0.4788, 1.436, 2.873, 7.661], values: [4, 9, 14, 22]}
    weight: 0.692
  - name: f9.2
    source: New York
    destination: Houston
    utility: {type: ladder, rates: [0.4788, 1.436, 2.873, 7.661], values: [4, 9, 14, 22]}
    weight: 0.692
  - name: f10.1
    source: New York
    destination: Kansas City
    utility: {type: ladder, rates: [1.544, 4.94], values: [10, 16]}
    weight: 0.786
  - name: f12.1
    source: Chicago
    destination: Washington DC
    utility:
      type: ladder
      rates: [0.2239, 0.5598, 0.8957, 1.381, 2.127, 3.21]
      values: [1, 2, 3, 12, 15, 20]
    weight: 0.864
  - name: f12.2
    source: Chicago
    destination: Washington DC
    utility:
      type: ladder
      rates: [0.2239, 0.5598, 0.8957, 1.381, 2.127, 3.21]
      values: [1, 2, 3, 12, 15, 20]
    weight: 0.864
  - name: f13.1
    source: Chicago
    destination: Indianapolis
    utility: {type: ladder, rates: [0.4575, 1.373, 2.745, 7.321], values: [4, 9, 14, 22]}
    weight: 0.676
  - name: f13.2
    source: Chicago
    destination: Indianapolis
    utility: {type: ladder, rates: [0.4575, 1.373, 2.745, 7.321], values: [4, 9, 14, 22]}
    weight: 0.676
  - name: f14.2
    source: Chicago
    destination: Atlanta
    utility:
      type: ladder
      rates: [0.3025, 0.7561, 1.21, 1.865, 2.873, 4.335]
      values: [1, 2, 3, 12, 15, 20]
    weight: 1.004
  - name: f15.1
    source: Chicago
    destination: Seattle
    utility: {type: ladder, rates: [0.7591, 2.277, 4.555, 12.15], values: [4, 9, 14, 22]}
    weight: 0.871
  - name: f15.2
    source: Chicago
    destination: Seattle
    utility: {type: ladder, rates: [0.7591, 2.277, 4.555, 12.15], values: [4, 9, 14, 22]}
    weight: 0.871
  - name: f19.1
    source: Chicago
    destination: Houston
    utility: {type: ladder, rates: [1.639, 5.245], values: [10, 16]}
    weight: 0.81
  - name: f20.2
    source: Chicago
    destination: Kansas City
    utility:
      type: ladder
      rates: [0.3728, 0.9321, 1.491, 2.299, 3.542, 5.344]
      values: [1, 2, 3, 12, 15, 20]
    weight: 1.115
  - name: f21.2
    source: Washington DC
    destination: New York
    utility: {type: ladder, rates: [8.313, 24.94, 49.88, 133], values: [4, 9, 14, 22]}
    weight: 2.883
  - name: f22.1
    source: Washington DC
    destination: Chicago
    utility: {type: ladder, rates: [0.6855, 2.057, 4.113, 10.97], values: [4, 9, 14, 22]}
    weight: 0.828
  - name: f22.2
    source: Washington DC
    destination: Chicago
    utility: {type: ladder, rates: [0.6855, 2.057, 4.113, 10.97], values: [4, 9, 14, 22]}
    weight: 0.828
  - name: f23.2
    source: Washington DC
    destination: Indianapolis
    utility: {type: ladder, rates: [19.28, 61.7], values: [10, 16]}
    weight: 2.777
  - name: f24.2
    source: Washington DC
    destination: Atlanta
    utility: {type: ladder, rates: [4.852, 15.53], values: [10, 16]}
    weight: 1.393
  - name: f25.1
    source: Washington DC
    destination: Seattle
    utility: {type: ladder, rates: [1.495, 4.785], values: [10, 16]}
    weight: 0.773
  - name: f25.2
    source: Washington DC
    destination: Seattle
    utility: {type: ladder, rates: [1.495, 4.785], values: [10, 16]}
    weight: 0.773
  - name: f27.1
    source: Washington DC
    destination: Denver
    utility: {type: ladder, rates: [2.788, 8.921], values: [10, 16]}
    weight: 1.056
  - name: f29.2
    source: Washington DC
    destination: Houston
    utility: {type: ladder, rates: [0.9305, 2.791, 5.583, 14.89], values: [4, 9, 14, 22]}
    weight: 0.965
  - name: f30.1
    source: Washington DC
    destination: Kansas City
    utility: {type: ladder, rates: [2.266, 7.251], values: [10, 16]}
    weight: 0.952
  - name: f30.2
    source: Washington DC
    destination: Kansas City
    utility: {type: ladder, rates: [2.266, 7.251], values: [10, 16]}
    weight: 0.952
  - name: f31.2
    source: Indianapolis
    destination: New York
    utility: {type: ladder, rates: [2.75, 8.802], values: [10, 16]}
    weight: 1.049
  - name: f32.1
    source: Indianapolis
    destination: Chicago
    utility: {type: ladder, rates: [1.507, 4.822], values: [10, 16]}
    weight: 0.776
  - name: f33.1
    source: Indianapolis
    destination: Washington DC
    utility:
      type: ladder
      rates: [0.5432, 1.358, 2.173, 3.35, 5.161, 7.786]
      values: [1, 2, 3, 12, 15, 20]
    weight: 1.346
  - name: f34.1
    source: Indianapolis
    destination: Atlanta
    utility: {type: ladder, rates: [3.446, 11.03], values: [10, 16]}
    weight: 1.174
  - name: f35.2
    source: Indianapolis
    destination: Seattle
    utility: {type: ladder, rates: [0.4412, 1.324, 2.647, 7.059], values: [4, 9, 14, 22]}
    weight: 0.664
  - name: f36.2
    source: Indianapolis
    destination: Sunnyvale
    utility: {type: ladder, rates: [1.514, 4.845], values: [10, 16]}
    weight: 0.778
  - name: f37.2
    source: Indianapolis
    destination: Denver
    utility:
      type: ladder
      rates: [0.7227, 1.807, 2.891, 4.456, 6.865, 10.36]
      values: [1, 2, 3, 12, 15, 20]
    weight: 1.552
  - name: f39.2
    source: Indianapolis
    destination: Houston
    utility:
      type: ladder
      rates: [0.294, 0.7351, 1.176, 1.813, 2.793, 4.215]
      values: [1, 2, 3, 12, 15, 20]
    weight: 0.99
  - name: f40.2
    source: Indianapolis
    destination: Kansas City
    utility: {type: ladder, rates: [0.7306, 2.192, 4.384, 11.69], values: [4, 9, 14, 22]}
    weight: 0.855
  - name: f42.1
    source: Atlanta
    destination: Chicago
    utility: {type: ladder, rates: [0.3745, 1.123, 2.247, 5.992], values: [4, 9, 14, 22]}
    weight: 0.612
  - name: f42.2
    source: Atlanta
    destination: Chicago
    utility: {type: ladder, rates: [0.3745, 1.123, 2.247, 5.992], values: [4, 9, 14, 22]}
    weight: 0.612
  - name: f43.1
    source: Atlanta
    destination: Washington DC
    utility: {type: ladder, rates: [0.8261, 2.643], values: [10, 16]}
    weight: 0.575
  - name: f43.2
    source: Atlanta
    destination: Washington DC
    utility: {type: ladder, rates: [0.8261, 2.643], values: [10, 16]}
    weight: 0.575
  - name: f44.2
    source: Atlanta
    destination: Indianapolis
    utility:
      type: ladder
      rates: [0.1881, 0.4703, 0.7524, 1.16, 1.787, 2.696]
      values: [1, 2, 3, 12, 15, 20]
    weight: 0.792
  - name: f45.1
    source: Atlanta
    destination: Seattle
    utility: {type: ladder, rates: [3.164, 10.12], values: [10, 16]}
    weight: 1.125
  - name: f45.2
    source: Atlanta
    destination: Seattle
    utility: {type: ladder, rates: [3.164, 10.12], values: [10, 16]}
    weight: 1.125
  - name: f47.2
    source: Atlanta
    destination: Denver
    utility:
      type: ladder
      rates: [0.3869, 0.9673, 1.548, 2.386, 3.676, 5.546]
      values: [1, 2, 3, 12, 15, 20]
    weight: 1.136
  - name: f48.1
    source: Atlanta
    destination: Los Angeles
    utility: {type: ladder, rates: [0.7427, 2.228, 4.456, 11.88], values: [4, 9, 14, 22]}
    weight: 0.862
  - name: f49.2
    source: Atlanta
    destination: Houston
    utility: {type: ladder, rates: [0.4445, 1.333, 2.667, 7.112], values: [4, 9, 14, 22]}
    weight: 0.667
  - name: f51.2
    source: Seattle
    destination: New York
    utility: {type: ladder, rates: [2.449, 7.348, 14.7, 39.19], values: [4, 9, 14, 22]}
    weight: 1.565
  - name: f52.2
    source: Seattle
    destination: Chicago
    utility: {type: ladder, rates: [0.5681, 1.818], values: [10, 16]}
    weight: 0.477
  - name: f53.2
    source: Seattle
    destination: Washington DC
    utility:
      type: ladder
      rates: [0.2687, 0.6719, 1.075, 1.657, 2.553, 3.852]
      values: [1, 2, 3, 12, 15, 20]
    weight: 0.946
  - name: f54.1
    source: Seattle
    destination: Indianapolis
    utility: {type: ladder, rates: [2.171, 6.514, 13.03, 34.74], values: [4, 9, 14, 22]}
    weight: 1.474
  - name: f54.2
    source: Seattle
    destination: Indianapolis
    utility: {type: ladder, rates: [2.171, 6.514, 13.03, 34.74], values: [4, 9, 14, 22]}
    weight: 1.474
  - name: f55.1
    source: Seattle
    destination: Atlanta
    utility: {type: ladder, rates: [3.034, 9.709], values: [10, 16]}
    weight: 1.102
  - name: f55.2
    source: Seattle
    destination: Atlanta
    utility: {type: ladder, rates: [3.034, 9.709], values: [10, 16]}
    weight: 1.102
  - name: f56.1
    source: Seattle
    destination: Sunnyvale
    utility:
      type: ladder
      rates: [0.0908, 0.227, 0.3632, 0.5599, 0.8626, 1.301]
      values: [1, 2, 3, 12, 15, 20]
    weight: 0.55
  - name: f57.1
    source: Seattle
    destination: Denver
    utility: {type: ladder, rates: [6.05, 19.36], values: [10, 16]}
    weight: 1.556
  - name: f57.2
    source: Seattle
    destination: Denver
    utility: {type: ladder, rates: [6.05, 19.36], values: [10, 16]}
    weight: 1.556
  - name: f58.1
    source: Seattle
    destination: Los Angeles
    utility: {type: ladder, rates: [1.318, 4.217], values: [10, 16]}
    weight: 0.726
  - name: f59.1
    source: Seattle
    destination: Houston
    utility: {type: ladder, rates: [2.497, 7.992], values: [10, 16]}
    weight: 0.999
  - name: f59.2
    source: Seattle
    destination: Houston
    utility: {type: ladder, rates: [2.497, 7.992], values: [10, 16]}
    weight: 0.999
  - name: f60.2
    source: Seattle
    destination: Kansas City
    utility:
      type: ladder
      rates: [0.4792, 1.198, 1.917, 2.955, 4.553, 6.869]
      values: [1, 2, 3, 12, 15, 20]
    weight: 1.264
  - name: f61.1
    source: Sunnyvale
    destination: New York
    utility: {type: ladder, rates: [2.402, 7.206, 14.41, 38.43], values: [4, 9, 14, 22]}
    weight: 1.55
  - name: f62.2
    source: Sunnyvale
    destination: Chicago
    utility: {type: ladder, rates: [0.9095, 2.729, 5.457, 14.55], values: [4, 9, 14, 22]}
    weight: 0.954
  - name: f63.1
    source: Sunnyvale
    destination: Washington DC
    utility: {type: ladder, rates: [0.7719, 2.316, 4.632, 12.35], values: [4, 9, 14, 22]}
    weight: 0.879
  - name: f63.2
    source: Sunnyvale
    destination: Washington DC
    utility: {type: ladder, rates: [0.7719, 2.316, 4.632, 12.35], values: [4, 9, 14, 22]}
    weight: 0.879
  - name: f65.1
    source: Sunnyvale
    destination: Atlanta
    utility: {type: ladder, rates: [2.176, 6.964], values: [10, 16]}
    weight: 0.933
  - name: f66.1
    source: Sunnyvale
    destination: Seattle
    utility: {type: ladder, rates: [0.2404, 0.7213, 1.443, 3.847], values: [4, 9, 14, 22]}
    weight: 0.49
  - name: f66.2
    source: Sunnyvale
    destination: Seattle
    utility: {type: ladder, rates: [0.2404, 0.7213, 1.443, 3.847], values: [4, 9, 14, 22]}
    weight: 0.49
  - name: f67.2
    source: Sunnyvale
    destination: Denver
    utility:
      type: ladder
      rates: [0.4185, 1.046, 1.674, 2.581, 3.975, 5.998]
      values: [1, 2, 3, 12, 15, 20]
    weight: 1.181
  - name: f68.2
    source: Sunnyvale
    destination: Los Angeles
    utility: {type: ladder, rates: [2.369, 7.107, 14.21, 37.9], values: [4, 9, 14, 22]}
    weight: 1.539
  - name: f72.1
    source: Denver
    destination: Chicago
    utility:
      type: ladder
      rates: [0.06599, 0.165, 0.2639, 0.4069, 0.6269, 0.9458]
      values: [1, 2, 3, 12, 15, 20]
    weight: 0.469
  - name: f72.2
    source: Denver
    destination: Chicago
    utility:
      type: ladder
      rates: [0.06599, 0.165, 0.2639, 0.4069, 0.6269, 0.9458]
      values: [1, 2, 3, 12, 15, 20]
    weight: 0.469
  - name: f73.1
    source: Denver
    destination: Washington DC
    utility:
      type: ladder
      rates: [1.732, 4.331, 6.929, 10.68, 16.46, 24.83]
      values: [1, 2, 3, 12, 15, 20]
    weight: 2.403
  - name: f73.2
    source: Denver
    destination: Washington DC
    utility:
      type: ladder
      rates: [1.732, 4.331, 6.929, 10.68, 16.46, 24.83]
      values: [1, 2, 3, 12, 15, 20]
    weight: 2.403
  - name: f74.1
    source: Denver
    destination: Indianapolis
    utility:
      type: ladder
      rates: [0.1507, 0.3767, 0.6028, 0.9292, 1.432, 2.16]
      values: [1, 2, 3, 12, 15, 20]
    weight: 0.709
  - name: f75.2
    source: Denver
    destination: Atlanta
    utility: {type: ladder, rates: [2.888, 9.241], values: [10, 16]}
    weight: 1.075
  - name: f77.1
    source: Denver
    destination: Sunnyvale
    utility:
      type: ladder
      rates: [0.3104, 0.7759, 1.241, 1.914, 2.948, 4.448]
      values: [1, 2, 3, 12, 15, 20]
    weight: 1.017
  - name: f77.2
    source: Denver
    destination: Sunnyvale
    utility:
      type: ladder
      rates: [0.3104, 0.7759, 1.241, 1.914, 2.948, 4.448]
      values: [1, 2, 3, 12, 15, 20]
    weight: 1.017
  - name: f79.2
    source: Denver
    destination: Houston
    utility: {type: ladder, rates: [1.599, 4.798, 9.596, 25.59], values: [4, 9, 14, 22]}
    weight: 1.265
  - name: f80.1
    source: Denver
    destination: Kansas City
    utility: {type: ladder, rates: [1.946, 5.839, 11.68, 31.14], values: [4, 9, 14, 22]}
    weight: 1.395
  - name: f80.2
    source: Denver
    destination: Kansas City
    utility: {type: ladder, rates: [1.946, 5.839, 11.68, 31.14], values: [4, 9, 14, 22]}
    weight: 1.395
  - name: f81.2
    source: Los Angeles
    destination: New York
    utility: {type: ladder, rates: [11.48, 36.72], values: [10, 16]}
    weight: 2.142
  - name: f82.1
    source: Los Angeles
    destination: Chicago
    utility: {type: ladder, rates: [0.2123, 0.6792], values: [10, 16]}
    weight: 0.291
  - name: f82.2
    source: Los Angeles
    destination: Chicago
    utility: {type: ladder, rates: [0.2123, 0.6792], values: [10, 16]}
    weight: 0.291
  - name: f84.1
    source: Los Angeles
    destination: Indianapolis
    utility: {type: ladder, rates: [0.3675, 1.103, 2.205, 5.881], values: [4, 9, 14, 22]}
    weight: 0.606
  - name: f84.2
    source: Los Angeles
    destination: Indianapolis
    utility: {type: ladder, rates: [0.3675, 1.103, 2.205, 5.881], values: [4, 9, 14, 22]}
    weight: 0.606
  - name: f85.2
    source: Los Angeles
    destination: Atlanta
    utility: {type: ladder, rates: [0.2863, 0.8589, 1.718, 4.581], values: [4, 9, 14, 22]}
    weight: 0.535
  - name: f86.2
    source: Los Angeles
    destination: Seattle
    utility:
      type: ladder
      rates: [0.1294, 0.3235, 0.5177, 0.7981, 1.229, 1.855]
      values: [1, 2, 3, 12, 15, 20]
    weight: 0.657
  - name: f87.2
    source: Los Angeles
    destination: Sunnyvale
    utility: {type: ladder, rates: [1.507, 4.823], values: [10, 16]}
    weight: 0.776
  - name: f88.2
    source: Los Angeles
    destination: Denver
    utility: {type: ladder, rates: [1.702, 5.107, 10.21, 27.24], values: [4, 9, 14, 22]}
    weight: 1.305
  - name: f89.1
    source: Los Angeles
    destination: Houston
    utility:
      type: ladder
      rates: [0.2, 0.5001, 0.8001, 1.234, 1.9, 2.867]
      values: [1, 2, 3, 12, 15, 20]
    weight: 0.817
  - name: f89.2
    source: Los Angeles
    destination: Houston
    utility:
      type: ladder
      rates: [0.2, 0.5001, 0.8001, 1.234, 1.9, 2.867]
      values: [1, 2, 3, 12, 15, 20]
    weight: 0.817
  - name: f91.1
    source: Houston
    destination: New York
    utility: {type: ladder, rates: [0.4297, 1.289, 2.578, 6.875], values: [4, 9, 14, 22]}
    weight: 0.656
  - name: f92.1
    source: Houston
    destination: Chicago
    utility: {type: ladder, rates: [0.9665, 3.093], values: [10, 16]}
    weight: 0.622
  - name: f94.1
    source: Houston
    destination: Indianapolis
    utility:
      type: ladder
      rates: [0.1006, 0.2514, 0.4023, 0.6202, 0.9554, 1.442]
      values: [1, 2, 3, 12, 15, 20]
    weight: 0.579
  - name: f94.2
    source: Houston
    destination: Indianapolis
    utility:
      type: ladder
      rates: [0.1006, 0.2514, 0.4023, 0.6202, 0.9554, 1.442]
      values: [1, 2, 3, 12, 15, 20]
    weight: 0.579
  - name: f97.1
    source: Houston
    destination: Sunnyvale
    utility: {type: ladder, rates: [4.17, 13.34], values: [10, 16]}
    weight: 1.291
  - name: f99.1
    source: Houston
    destination: Los Angeles
    utility: {type: ladder, rates: [3.825, 12.24], values: [10, 16]}
    weight: 1.237
  - name: f100.1
    source: Houston
    destination: Kansas City
    utility:
      type: ladder
      rates: [0.09411, 0.2353, 0.3764, 0.5804, 0.8941, 1.349]
      values: [1, 2, 3, 12, 15, 20]
    weight: 0.56
  - name: f101.1
    source: Kansas City
    destination: New York
    utility: {type: ladder, rates: [5.752, 18.41], values: [10, 16]}
    weight: 1.517
  - name: f101.2
    source: Kansas City
    destination: New York
    utility: {type: ladder, rates: [5.752, 18.41], values: [10, 16]}
    weight: 1.517
  - name: f102.2
    source: Kansas City
    destination: Chicago
    utility:
      type: ladder
      rates: [0.1043, 0.2609, 0.4174, 0.6435, 0.9913, 1.496]
      values: [1, 2, 3, 12, 15, 20]
    weight: 0.59
  - name: f104.1
    source: Kansas City
    destination: Indianapolis
    utility: {type: ladder, rates: [5.09, 15.27, 30.54, 81.44], values: [4, 9, 14, 22]}
    weight: 2.256
  - name: f106.1
    source: Kansas City
    destination: Seattle
    utility: {type: ladder, rates: [0.1179, 0.3537, 0.7075, 1.887], values: [4, 9, 14, 22]}
    weight: 0.343
  - name: f106.2
    source: Kansas City
    destination: Seattle
    utility: {type: ladder, rates: [0.1179, 0.3537, 0.7075, 1.887], values: [4, 9, 14, 22]}
    weight: 0.343
  - name: f108.1
    source: Kansas City
    destination: Denver
    utility: {type: ladder, rates: [1.973, 6.314], values: [10, 16]}
    weight: 0.888
  - name: f108.2
    source: Kansas City
    destination: Denver
    utility: {type: ladder, rates: [1.973, 6.314], values: [10, 16]}
    weight: 0.888
  - name: f109.2
    source: Kansas City
    destination: Los Angeles
    utility:
      type: ladder
      rates: [0.1599, 0.3997, 0.6395, 0.9859, 1.519, 2.292]
      values: [1, 2, 3, 12, 15, 20]
    weight: 0.73
  - name: f110.2
    source: Kansas City
    destination: Houston
    utility: {type: ladder, rates: [2.014, 6.042, 12.08, 32.22], values: [4, 9, 14, 22]}
    weight: 1.419
timeline:
  - at: 0.096
    flows:
      f70.2:
        source: Sunnyvale
        destination: Kansas City
        utility: {type: ladder, rates: [8.458, 27.07], values: [10, 16]}
        weight: 1.839
  - {at: 0.59, flows: {f97.1: null}}
  - at: 0.79
    flows:
      f78.2:
        source: Denver
        destination: Los Angeles
        utility: {type: ladder, rates: [0.4894, 1.468, 2.936, 7.83], values: [4, 9, 14, 22]}
        weight: 0.7
  - {at: 1.062, flows: {f25.2: null}}
  - {at: 1.566, flows: {f35.2: null}}
  - at: 2.624
    flows:
      f95.2:
        source: Houston
        destination: Atlanta
        utility:
          type: ladder
          rates: [1.288, 3.22, 5.151, 7.942, 12.23, 18.46]
          values: [1, 2, 3, 12, 15, 20]
        weight: 2.072
  - at: 3.014
    flows:
      f39.1:
        source: Indianapolis
        destination: Houston
        utility:
          type: ladder
          rates: [0.294, 0.7351, 1.176, 1.813, 2.793, 4.215]
          values: [1, 2, 3, 12, 15, 20]
        weight: 0.99
  - at: 4.212
    flows:
      f96.1:
        source: Houston
        destination: Seattle
        utility:
          type: ladder
          rates: [0.2843, 0.7106, 1.137, 1.753, 2.7, 4.074]
          values: [1, 2, 3, 12, 15, 20]
        weight: 0.973
  - {at: 4.608, flows: {f53.2: null}}
  - at: 4.724
    flows:
      f17.2:
        source: Chicago
        destination: Denver
        utility:
          type: ladder
          rates: [0.01994, 0.04984, 0.07975, 0.123, 0.1894, 0.2858]
          values: [1, 2, 3, 12, 15, 20]
        weight: 0.258
  - at: 5.69
    flows:
      f27.2:
        source: Washington DC
        destination: Denver
        utility: {type: ladder, rates: [2.788, 8.921], values: [10, 16]}
        weight: 1.056
  - {at: 6.266, flows: {f55.2: null}}
  - at: 6.484
    flows:
      f51.1:
        source: Seattle
        destination: New York
        utility: {type: ladder, rates: [2.449, 7.348, 14.7, 39.19], values: [4, 9, 14, 22]}
        weight: 1.565
  - {at: 6.764, flows: {f91.1: null}}
  - at: 7.982
    flows:
      f90.2:
        source: Los Angeles
        destination: Kansas City
        utility: {type: ladder, rates: [2.095, 6.705], values: [10, 16]}
        weight: 0.916
  - {at: 7.992, flows: {f77.2: null}}
  - {at: 8.366, flows: {f2.1: null}}
  - at: 10.988
    flows:
      f104.2:
        source: Kansas City
        destination: Indianapolis
        utility: {type: ladder, rates: [5.09, 15.27, 30.54, 81.44], values: [4, 9, 14, 22]}
        weight: 2.256
  - {at: 10.99, flows: {f30.2: null}}
  - {at: 11.794, flows: {f62.2: null}}
  - {at: 12.184, flows: {f4.2: null}}
  - {at: 13.352, flows: {f30.1: null}}
  - {at: 13.724, flows: {f59.2: null}}
  - at: 14.046
    flows:
      f76.1:
        source: Denver
        destination: Seattle
        utility: {type: ladder, rates: [5.862, 18.76], values: [10, 16]}
        weight: 1.531
  - {at: 14.23, flows: {f63.2: null}}
  - at: 14.332
    flows:
      f95.1:
        source: Houston
        destination: Atlanta
        utility:
          type: ladder
          rates: [1.288, 3.22, 5.151, 7.942, 12.23, 18.46]
          values: [1, 2, 3, 12, 15, 20]
        weight: 2.072
  - at: 14.68
    flows:
      f97.1:
        source: Houston
        destination: Sunnyvale
        utility: {type: ladder, rates: [4.17, 13.34], values: [10, 16]}
        weight: 1.291
  - at: 15.35
    flows:
      f56.2:
        source: Seattle
        destination: Sunnyvale
        utility:
          type: ladder
          rates: [0.0908, 0.227, 0.3632, 0.5599, 0.8626, 1.301]
          values: [1, 2, 3, 12, 15, 20]
        weight: 0.55
  - at: 15.784
    flows:
      f28.1:
        source: Washington DC
        destination: Los Angeles
        utility: {type: ladder, rates: [1.262, 4.04], values: [10, 16]}
        weight: 0.711
  - {at: 16.504, flows: {f104.1: null}}
  - {at: 17.256, flows: {f6.1: null}}
  - {at: 17.408, flows: {f87.2: null}}
  - at: 17.788
    flows:
      f63.2:
        source: Sunnyvale
        destination: Washington DC
        utility: {type: ladder, rates: [0.7719, 2.316, 4.632, 12.35], values: [4, 9, 14, 22]}
        weight: 0.879
  - at: 18.142
    flows:
      f93.2:
        source: Houston
        destination: Washington DC
        utility: {type: ladder, rates: [1.007, 3.02, 6.039, 16.1], values: [4, 9, 14, 22]}
        weight: 1.003
  - at: 19.236
    flows:
      f91.1:
        source: Houston
        destination: New York
        utility: {type: ladder, rates: [0.4297, 1.289, 2.578, 6.875], values: [4, 9, 14, 22]}
        weight: 0.656
  - {at: 19.278, flows: {f4.1: null}}
  - {at: 19.618, flows: {f45.1: null}}
  - {at: 19.792, flows: {f57.1: null}}
  - {at: 20.144, flows: {f110.2: null}}
  - at: 20.55
    flows:
      f57.1:
        source: Seattle
        destination: Denver
        utility: {type: ladder, rates: [6.05, 19.36], values: [10, 16]}
        weight: 1.556
  - {at: 20.972, flows: {f43.1: null}}
  - {at: 23.606, flows: {f54.1: null}}
  - {at: 23.75, flows: {f12.2: null}}
  - {at: 23.834, flows: {f84.1: null}}
  - {at: 24.356, flows: {f24.2: null}}
  - at: 24.396
    flows:
      f40.1:
        source: Indianapolis
        destination: Kansas City
        utility: {type: ladder, rates: [0.7306, 2.192, 4.384, 11.69], values: [4, 9, 14, 22]}
        weight: 0.855
  - at: 24.454
    flows:
      f64.2:
        source: Sunnyvale
        destination: Indianapolis
        utility: {type: ladder, rates: [0.1053, 0.3159, 0.6319, 1.685], values: [4, 9, 14, 22]}
        weight: 0.325
  - at: 24.464
    flows:
      f68.1:
        source: Sunnyvale
        destination: Los Angeles
        utility: {type: ladder, rates: [2.369, 7.107, 14.21, 37.9], values: [4, 9, 14, 22]}
        weight: 1.539
  - {at: 24.934, flows: {f40.2: null}}
  - at: 25.31
    flows:
      f28.2:
        source: Washington DC
        destination: Los Angeles
        utility: {type: ladder, rates: [1.262, 4.04], values: [10, 16]}
        weight: 0.711
  - at: 25.854
    flows:
      f96.2:
        source: Houston
        destination: Seattle
        utility:
          type: ladder
          rates: [0.2843, 0.7106, 1.137, 1.753, 2.7, 4.074]
          values: [1, 2, 3, 12, 15, 20]
        weight: 0.973
  - {at: 26.826, flows: {f78.2: null}}
  - {at: 27.156, flows: {f20.2: null}}
  - {at: 27.612, flows: {f45.2: null}}
  - {at: 27.936, flows: {f106.1: null}}
  - at: 28.03
    flows:
      f83.2:
        source: Los Angeles
        destination: Washington DC
        utility: {type: ladder, rates: [1.853, 5.559, 11.12, 29.65], values: [4, 9, 14, 22]}
        weight: 1.361
  - {at: 28.716, flows: {f33.1: null}}
  - at: 29.08
    flows:
      f83.1:
        source: Los Angeles
        destination: Washington DC
        utility: {type: ladder, rates: [1.853, 5.559, 11.12, 29.65], values: [4, 9, 14, 22]}
        weight: 1.361
  - {at: 29.34, flows: {f85.2: null}}
  - {at: 29.598, flows: {f57.1: null}}
  - {at: 30}
