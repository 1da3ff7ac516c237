"""A message without its advice, for documents that are not written for the engineer.

Messages are stored as sentences, the cause first, and some come from plugins and old journals.
So advice is known by its wording. What is not known as advice stays.
"""

import re

_ORDERS = (
    "add bring change check close compare connect correct find give have inspect install keep "
    "leave let look lower make measure name put raise remove repair repeat run say see set state "
    "swap switch take try type unplug use wait widen wire write"
).replace(" ", "|")
_ADVICE = re.compile(
    rf"(?:{_ORDERS}) (?!by hand|\d)"
    rf"|(?:if|to|for|without|with) .*[,:;] (?:{_ORDERS}) "
    r"|.* would (?:lower|help|do better|make it smaller)"
    r"|the largest contribution is ",
    re.IGNORECASE,
)
_SENTENCE_END = re.compile(r"(?<=\.)\s+(?=[A-Z])")


def finding(message: str) -> str:
    cause, *others = _SENTENCE_END.split(message)
    return " ".join([cause, *(each for each in others if not _ADVICE.match(each))])
