from guardband.api.evaluator import Estimate, Evaluator, InputError, Seconds, expected_mean, mean_of
from guardband.uncertainty import propagate


class TimeGained(Evaluator):
    title = "Time gained"

    over: Seconds = 86400  # an option: fields are the check's keys

    def unit(self, conditions):
        return "s"

    def check(self, conditions):  # runs before anything is measured
        conditions.require("frequency")
        if conditions.nominal is None:
            raise InputError("time_gained needs a nominal frequency", "Set the generator's.")

    def evaluate(self, readings, conditions):
        mean = mean_of(readings, conditions)  # with its scatter and the counter's terms
        return Estimate(self._budget(mean, conditions), method="(mean / nominal - 1) * time")

    def forecast(self, conditions):  # lets `guardband check` say if the bench can decide
        return self._budget(expected_mean(conditions.nominal, conditions), conditions)

    def _budget(self, mean, conditions):
        return propagate((mean / conditions.nominal - 1) * self.over)
