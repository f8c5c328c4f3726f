# The tippler-conveyor system of Uprety and Patrai, "Reliability analysis of a standby system subject to
# different failures and repair" (2024): three tipplers, each with a duty and a standby conveyor.
# The states follow the paper. It prints no numbers, so every rate, time and sum of money here is made up.
name: Wagon tipplers (made-up rates)
currency: USD
costs: {downtime_per_h: 4000}
systems:
  - name: Tippler station
    parameters:
      tippler_rate: 0.003         # failures an hour
      conveyor_rate: 0.006
      service_rate: 1 / 120       # a service falls due every 120 hours, on average
      line_repair_h: 12
      conveyor_repair_h: 4
      service_h: 8
      emergency_h: 5
    states:                       # the first is the start; the words are what goes on in the state
      All well: [up]
      Line out: [up, repair]
      Belt out: [up, repair]
      Two belts out: [up, repair]
      Line and belt: [up, repair]
      Emergency: [emergency]
      Service and belt: [up, service, repair]
      Service: [up, service]
    rewards: {up: 4000, repair: -300, service: -150, emergency: -1200}
    times: [24, 168]
    sweeps:
      - {tippler_rate: [0.001, 0.002, 0.003, 0.004, 0.005, 0.006], conveyor_rate: [0.003, 0.006, 0.012]}
    transitions:
      - {from: All well, to: Line out, rate: 2 * tippler_rate}
      - {from: All well, to: Belt out, rate: 2 * conveyor_rate}
      - {from: All well, to: Service, rate: service_rate}
      - {from: Line out, to: Line and belt, rate: 2 * conveyor_rate}
      - {from: Line out, to: Emergency, rate: 2 * tippler_rate}
      - {from: Belt out, to: Line out, rate: tippler_rate + conveyor_rate}
      - {from: Belt out, to: Line and belt, rate: tippler_rate}
      - {from: Belt out, to: Two belts out, rate: conveyor_rate}
      - {from: Service, to: Line out, rate: 2 * tippler_rate}
      - {from: Service, to: Service and belt, rate: 2 * conveyor_rate}
      - {from: Line and belt, to: Emergency, rate: 2 * (tippler_rate + conveyor_rate)}
      - {from: Two belts out, to: Line and belt, rate: 2 * (tippler_rate + conveyor_rate)}
      - {from: Service and belt, to: Emergency, rate: 2 * (tippler_rate + conveyor_rate)}

      - {from: Belt out, to: All well, rate: 1 / conveyor_repair_h}
      - {from: Two belts out, to: Belt out, rate: 2 / conveyor_repair_h}
      - {from: Line and belt, to: Line out, rate: 1 / conveyor_repair_h}
      - {from: Service and belt, to: Service, rate: 1 / conveyor_repair_h}
      - {from: Emergency, to: All well, time: {distribution: erlang, phases: 2, mean: emergency_h}}

      # A repair or a service that has begun runs on when a conveyor fails, so these share their clocks.
      - {from: Line out, to: All well, clock: line, time: &line {distribution: erlang, phases: 3, mean: line_repair_h}}
      - {from: Line and belt, to: Belt out, clock: line, time: *line}
      - {from: Service, to: All well, clock: service, time: &service {distribution: erlang, phases: 8, mean: service_h}}
      - {from: Service and belt, to: Belt out, clock: service, time: *service}

  # The same station as a block diagram, without its services: two of the three lines must work.
  - name: Tippler lines
    crews: 1
    blocks:
      Tippler A: &tippler {failure_rate: 0.003, repair_rate: 1 / 12}
      Tippler B: *tippler
      Tippler C: *tippler
      Belts A: &belts {failure_rate: 0.006, repair_rate: 1 / 4, units: 2, standby: cold}
      Belts B: *belts
      Belts C: *belts
    structure:
      needed: 2
      parallel:
        - series: [Tippler A, Belts A]
        - series: [Tippler B, Belts B]
        - series: [Tippler C, Belts C]
