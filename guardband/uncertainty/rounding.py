from guardband.rounding import round_result

__all__ = ["round_result"]
