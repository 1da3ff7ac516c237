plugins: {evaluation: evaluation}
simulation: {speed: max}

instruments:
  counter: {driver: agilent_53131a, timebase_error: 0.2 ppm, simulate: {}}
  gen: {driver: agilent_33220a, wired_to: counter.1, simulate: {offset: 10 ppm}}
