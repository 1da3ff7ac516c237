"""A receiving procedure with every kind of step, and an operator who answers from a list."""

from guardband.sequencer.operator import NoOperator, Operator

RECEIVING = """\
name: Receiving
revision: C
warm_up: 1 h
parameters: {tolerance: ±20 ppm}
steps:
  - name: Housing
    sweep: {generator: all}
    ask: {question: Is the housing undamaged?, expect: yes}
  - name: Current
    sweep: {generator: all}
    ask: {reading: Read the clamp., unit: A, U: 0.01 A, k: 2}
    evaluate: {use: limit, limits: {min: 0.05 A, max: 0.3 A}}
  - name: Cable
    ask: {instruction: Use the short cable.}
  - wait: 30 s
  - include: frequency.yaml
    with: {limits: $tolerance}
  - name: Table
    when: {model: [agilent_33220a]}
    sweep: {generator: all}
    set: {amplitude: 1 Vpp}
    points:
      - {frequency: 2 kHz, limits: ±30 ppm}
      - {frequency: 3 kHz, amplitude: 2 Vpp, limits: ±40 ppm}
    measure: {quantity: frequency, gate: 1 s, readings: 3}
    evaluate: {use: frequency_error}
"""

FREQUENCY = """\
parameters:
  limits: spec
steps:
  - name: Frequency
    sweep: {generator: all, frequency: [1 kHz]}
    set: {amplitude: 1 Vpp}
    measure: {quantity: frequency, gate: 1 s, readings: 2, blocks: 3}
    evaluate: {use: frequency_error, limits: $limits}
"""

AT_THE_TERMINAL = "simulation: {operator: terminal}"


class Scripted(Operator):
    """Leaves when the answers run out."""

    def __init__(self, *answers):
        self.answers, self.asked = list(answers), []

    def _next(self, request, clock):
        if not self.answers:
            raise NoOperator("the operator has left")
        self.asked.append((request, clock.now()))
        return self.answers.pop(0)

    def confirm(self, request, clock, live=None):
        self._next(request, clock)

    def choose(self, question, clock, choices):
        return self._next(question, clock)

    def enter(self, request, clock, read):
        return read(self._next(request, clock))
