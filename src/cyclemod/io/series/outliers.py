"""Measurements that are none: codes for a missing value, such as −999, and wild values."""

import numpy as np

from cyclemod._utils.arrays import Floats, Ints, Mask
from cyclemod._utils.messages import warn

#: Numbers that stand for a missing one by custom: nines, −1, and the ends of the integer types.
_NINES = [10.0**digits - last for digits in range(2, 12) for last in (1, 0.1, 0.01, 0.75)]
_CODES = [*_NINES, *np.negative(_NINES), -1, 32767, -32767, -32768, 65535]
_CODES += [2**31 - 1, -(2**31), 2**32 - 1]
#: Smaller codes, such as −1 and 99, are often true values.
_SURE_CODE = 999
#: A code stands out if it is so many times as frequent as any of so many neighbours on each side.
_SPIKE = 5
#: Fewer distinct values are levels, among which a rare or a far one is a level too.
_CONTINUOUS = 10
#: Values are far if the gap before them is so many times the range of those inside it.
_FAR, _VERY_FAR = 5, 100
#: The share of the frames, at each end of a column's range, that can be wild.
_TAIL = 0.05
#: Values quoted in the warning.
_SHOWN = 3


def outliers(name: str, column: Floats, *, is_angle: bool, trusted: Floats | None) -> Mask:
    """Mark the codes and the wild values of a column, and name them in a warning.

    No value is marked within the range `trusted`, which a model has seen.
    """
    values, counts = np.unique(column[np.isfinite(column)], return_counts=True)
    is_code = _are_codes(values, counts) & (abs(values) >= _SURE_CODE * is_angle)
    faulty = values[is_code]
    if not is_angle:  # An angle that has wrapped round is far from the rest.
        rest, counts = values[~is_code], counts[~is_code]
        low = -_too_high(-column, -rest[::-1], counts[::-1])
        faulty = np.concatenate([faulty, _too_high(column, rest, counts), low])
    if trusted is not None:
        faulty = faulty[(faulty < trusted[0]) | (faulty > trusted[1])]
    marked = np.isin(column, faulty)
    if count := np.count_nonzero(marked):
        more = ", …" if len(faulty) > _SHOWN else ""
        shown = ", ".join(f"{value:.10g}" for value in faulty[:_SHOWN]) + more
        warn(
            f"The column {name!r} holds {shown} in {count:,} of its {len(column):,} frames, which "
            "looks like a fault or a code for a missing value. Those frames were read as gaps; if "
            "they are true measurements, pass --outliers keep."
        )
    return marked


def _are_codes(values: Floats, counts: Ints) -> Mask:
    """Mark the customary codes that stand apart from the other distinct values."""
    is_code = np.isin(values.round(6), np.round(_CODES, 6))
    is_code &= values == values.round(2)
    others = values[~is_code]
    if not len(others):
        return np.zeros(len(values), bool)
    for at in np.flatnonzero(is_code):
        value, near = values[at], slice(max(at - _SPIKE, 0), at + _SPIKE + 1)
        is_apart = max(others[0] - value, value - others[-1]) > others[-1] - others[0]
        is_apart |= value < 0 <= others[0]
        if abs(value) >= _SURE_CODE:
            neighbours = counts[near][np.isin(values[near], others)]
            is_code[at] = is_apart or counts[at] >= _SPIKE * neighbours.max(initial=1)
        else:
            is_code[at] = is_apart and len(others) >= _CONTINUOUS
    return is_code


def _too_high(column: Floats, values: Floats, counts: Ints) -> Floats:
    """Return the highest of the distinct values, as far as they are far away and no state.

    A state lasts and scatters. So far values are wild if they come singly, or are one constant.
    """
    if len(values) < 3:
        return values[:0]
    low, high = np.searchsorted(np.cumsum(counts), counts.sum() * np.array([_TAIL, 1 - _TAIL]) // 1)
    below = np.arange(max(high, low + 1), len(values) - 1)
    with np.errstate(over="ignore"):
        distances = (values[below + 1] - values[below]) / (values[below] - values[low])
    end, is_jump = len(values), distances > _FAR
    for last, distance in zip(below[is_jump][::-1], distances[is_jump][::-1], strict=True):
        is_far = (column > values[last]) & (column <= values[end - 1])
        frames, stays = is_far.sum(), is_far.sum() - (is_far[1:] & is_far[:-1]).sum()
        is_constant = end - last == 2 and abs(values[last + 1]) > abs(values[last])
        is_wild = frames < 2 * stays or (is_constant and distance > _VERY_FAR)
        if not (is_wild and (last - low >= _CONTINUOUS or frames == 1)):
            break
        end = last + 1
    return values[end:]
