"""Sampling rates from numbers that a file has rounded."""


def roundest_rate(rate_hz: float, doubt_hz: float) -> float:
    """The rate with the fewest decimals among those that the doubt allows."""
    for digits in range(10):
        if abs(round(rate_hz, digits) - rate_hz) <= doubt_hz:
            return float(round(rate_hz, digits))
    return float(rate_hz)


def rate_of_interval(interval_s: float) -> float | None:
    """The rate for a sampling interval, which programs print to about six digits."""
    if not 1e-9 < interval_s < 1e9:
        return None
    return roundest_rate(1 / interval_s, 1e-5 / interval_s)
