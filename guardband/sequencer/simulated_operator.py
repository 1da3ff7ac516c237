"""What the simulated operator answers: what `simulate: {answers: ...}` says, or as expected."""

from guardband.config.sequence import Question
from guardband.journal.identity import key
from guardband.plan.task import Reading, Task, choice_of
from guardband.sequencer.environment import Environment


def simulated_answer(environment: Environment, task: Task) -> str:
    action, stated = task.action, _stated(environment, task)
    place = environment.station.section.at("instruments", task.source, "simulate", "answers")
    with place.blame():
        if isinstance(action, Reading):
            return action.text(_middle(action) if stated is None else action.value(stated))
        assert isinstance(action, Question)
        return choice_of(stated or action.expect, action.choices)


def _stated(environment: Environment, task: Task) -> str | None:
    """What is asked once for all may be answered under any generator."""
    assert environment.twins is not None
    for name, instrument in environment.instruments.items():
        if instrument.simulate is not None and (task.shared or name == task.source):
            with environment.twins.twin(name) as twin:
                answers: dict[str, str] = getattr(twin.truth, "answers", {})
            for step, answer in answers.items():
                if key(step) == key(task.step):
                    return answer
    return None


def _middle(reading: Reading) -> float:
    """Of its first limits. An open end lies as far from the other as that does from zero."""
    for limits in (check.limits for check in reading.checks if check.limits):
        if limits.min is not None and limits.max is not None:
            return (limits.min + limits.max) / 2
        if limits.max is not None:
            return limits.max - abs(limits.max) / 2
        if limits.min is not None:
            return limits.min + abs(limits.min) / 2
    return 0.0
