# Simulated by data/simulation/lhd_fleet.py. Only the number of failures of each machine and subsystem is real:
# Table 2 of Balaraju, Govinda Raj and Murthy (2018), "Estimation of reliability-based maintenance time
# intervals of Load-Haul-Dumper in an underground coal mine".
name: LHD fleet (simulated)
currency: INR
period: {from: 2014-04-01, to: 2015-03-31}
registers:
  - files: registers/breakdowns.csv
    columns: {asset: Machine, start: Stopped, end: Restarted, subsystem: Subsystem, mode: Mode, cost: Cost}
costs: {downtime_per_h: 15000}
maintenance: {cost_ratios: [0.3, 0.5, 1, 2]}
