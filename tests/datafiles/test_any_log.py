"""A known series, in a random shape, comes back or brings a question, but never another number."""

from random import Random

from fuzz_logs import HEADINGS, random_log

from guardband.errors import InputError


def test_a_known_series_comes_back_or_brings_a_question(tmp_path):
    right = dict.fromkeys(HEADINGS, 0)
    for seed in range(300):
        log = random_log(Random(seed))
        try:
            found = log.read(log.write(tmp_path / "log"))
        except InputError as question:
            remedy = question.remedy
        else:
            assert log.is_right(found), (seed, log.text, log.pairs)
            right[log.kind] += 1
            continue
        assert remedy, (seed, log.text)
    assert min(right.values()) > 45  # of about 75 each: a reader that only asks is no good
