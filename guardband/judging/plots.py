"""Plots that several evaluators share."""

from guardband.journal.plot import Axis, Plot, Series
from guardband.journal.thinning import thin
from guardband.judging.readings import Readings

_MOST_BLOCKS = 200


def block_plots(
    readings: Readings, label: str, unit: str, origin: float = 0.0, scale: float = 1.0
) -> tuple[Plot, ...]:
    """Each block's minimum, mean and maximum, as (reading - origin) / scale.

    Only for a recorded table: where there are single readings, the report draws those.
    """
    table = readings.table
    if table is None:
        return ()
    shown = thin(table.mean, _MOST_BLOCKS)
    low, mean, high = (
        tuple(((column[shown] - origin) / scale).tolist())
        for column in (table.minimum, table.mean, table.maximum)
    )
    blocks = tuple(map(float, table.number[shown]))
    series = Series("Mean, with minimum and maximum", blocks, mean, "points", low, high)
    return (Plot("The blocks as recorded", Axis("Block", ""), Axis(label, unit), (series,)),)
