"""The SIL bands of IEC 61508. A value on a boundary, but for rounding, gets the lower band."""

LOW_DEMAND = (1e-1, 1e-2, 1e-3, 1e-4)  # the PFDavg must be below these for SIL 1 to 4
HIGH_DEMAND = (1e-5, 1e-6, 1e-7, 1e-8)  # and the PFH, per hour, below these


def sil(value: float, limits: tuple[float, ...] = LOW_DEMAND) -> int:
    return sum(value * (1 + 1e-9) < limit for limit in limits)
