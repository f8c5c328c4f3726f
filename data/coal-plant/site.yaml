# Simulated by data/simulation/coal_plant.py: no real plant stands behind these figures.
name: Coal handling plant (simulated)
currency: USD
period: {from: 2022-01-01, to: 2024-12-31}
assets: assets.csv
subsystems: {Gearbox: [gearbox, g/box]}
costs: {downtime_per_h: 2500}
systems:
  - name: Coal route
    blocks:
      Receiving: {assets: [CV-01, CV-02, CV-03, CV-04]}
      Stacking: {assets: [CV-05, CV-06, CV-07, CV-08]}
      Reclaiming: {assets: [CV-09, CV-10, CV-11, CV-12, CV-13]}
      Crushing: {assets: [CV-14, CV-15, CV-16, CV-17]}
      Common route: {assets: [CV-18, CV-19, CV-20, CV-21]}
      Bunkering: {assets: [CV-22, CV-23], units: 2, standby: hot}
    structure: {series: [Receiving, Stacking, Reclaiming, Crushing, Common route, Bunkering]}
    crews: 1
