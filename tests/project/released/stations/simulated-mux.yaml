# Eight generators on one counter, with nobody at the bench.
name: Simulated multiplexer bench
simulation: {seed: 1, speed: max}

instruments:
  counter:
    driver: agilent_53131a
    timebase_error: 0.2 ppm
    simulate: {offset: 0.05 ppm}
  mux:
    driver: keysight_34970a
    wired_to: {110: counter.1, 120: counter.2}    # each bank's common
    simulate: yes
  gen1: {driver: agilent_33220a, wired_to: mux.111, simulate: {serial: SIM-0001, offset: -10.3 ppm}}
  gen2: {driver: agilent_33220a, wired_to: mux.112, simulate: {serial: SIM-0002, offset: 4.1 ppm}}
  gen3: {driver: agilent_33220a, wired_to: mux.113, simulate: {serial: SIM-0003, offset: 35 ppm}}
  gen4: {driver: agilent_33220a, wired_to: mux.114, simulate: {serial: SIM-0004, offset: -2.6 ppm}}
  gen5: {driver: agilent_33220a, wired_to: mux.121, simulate: {serial: SIM-0005, offset: 12.8 ppm}}
  gen6: {driver: agilent_33220a, wired_to: mux.122, simulate: {serial: SIM-0006, offset: 19.9 ppm}}
  gen7: {driver: agilent_33220a, wired_to: mux.123, simulate: {serial: SIM-0007, offset: -27 ppm}}
  gen8: {driver: agilent_33220a, wired_to: mux.124, simulate: {serial: SIM-0008, offset: 0.7 ppm}}
