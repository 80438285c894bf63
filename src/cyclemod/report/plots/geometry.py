"""Placing points and boxes in the plane, with no random number. A place is a complex number."""

import numpy as np
from scipy.sparse.csgraph import shortest_path

from cyclemod._utils.arrays import Floats, Ints, Mask

_GOLDEN_ANGLE = np.pi * (3 - np.sqrt(5))
#: Rounds after which the layout, and the boxes that are pushed apart, barely move.
_STRESS_ROUNDS, _PUSH_ROUNDS = 30, 300
#: Half the width of a lane, as a share of its length: room for an arrow either way.
_LANE = 0.07
#: So few points are never crowded.
_FEW_POINTS = 20
#: An arrow bends aside by one of these shares of its length. None is another's negative, so the
#: way back always stays apart.
BENDS = (0.12, 0.24, 0.36, 0.5, 0.7, -0.18, -0.3, -0.43, -0.6)
#: Arrows go round so many discs, of which the largest come first.
_MOST_OBSTACLES = 60


def curves(starts: Floats, pulls: Floats, ends: Floats) -> Floats:
    """Return points along quadratic Bézier curves, on a new first axis."""
    along = np.linspace(0, 1, 21).reshape(-1, *[1] * pulls.ndim)
    return np.asarray((1 - along) ** 2 * starts + 2 * along * (1 - along) * pulls + along**2 * ends)


def to_frame(places: Floats, corner: complex) -> Floats:
    """Return each place's distance to the frame from 0 to `corner`. It is negative outside."""
    rest = corner - places
    return np.asarray(np.minimum.reduce([places.real, places.imag, rest.real, rest.imag]))


def bends_around(places: Floats, radii: Floats, ends: Ints, corner: complex) -> Floats:
    """Return the slightest bend with which each arrow clears the other discs and the frame."""
    starts, tips = places[ends]
    points = curves(starts, (starts + tips) / 2 - np.outer(BENDS, 1j * (tips - starts)), tips)
    outside = -to_frame(points, corner).clip(max=0)
    costs = outside.sum(axis=0) + 0.3 * abs(np.array(BENDS))[:, None]
    for disc in np.flatnonzero(radii > 0)[:_MOST_OBSTACLES]:
        depth = (radii[disc] + 0.6 - abs(points - places[disc])).clip(0).sum(axis=0)
        costs += depth * (ends != disc).all(axis=0)
    return np.array(BENDS)[(costs + 0.1 * (np.array(BENDS) < 0)[:, None]).argmin(axis=0)]


def sunflower(count: int) -> Floats:
    """Return points that fill the unit disc evenly, from its centre outwards."""
    turn = np.arange(count)
    return np.sqrt(turn / max(count, 1)) * np.exp(1j * _GOLDEN_ANGLE * turn)


def by_distances(lengths: Floats) -> Floats:
    """Place nodes so that their distances match the shortest paths. A length of 0 is no edge.

    This is stress majorization, from classical scaling. The widest direction comes out level.

    >>> ring = by_distances(np.roll(np.eye(12), 1, axis=1))
    >>> bool(np.ptp(abs(ring)) < 0.05 * abs(ring).mean())
    True
    """
    count = len(lengths)
    if count < 2 or not lengths.any():
        return sunflower(count)
    far = shortest_path(lengths, "FW", directed=False)
    far[np.isinf(far)] = far[np.isfinite(far)].max()
    squares = far**2 - (far**2).mean(axis=0)
    values, vectors = np.linalg.eigh(squares.mean(axis=1, keepdims=True) - squares)
    axes = vectors[:, -2:] * np.sqrt(np.maximum(values[-2:], 0) / 2)
    axes *= np.where(np.cos(np.arange(count)) @ axes > 0, -1, 1)  # Signs are the solver's whim.
    places = axes @ [1j, 1] + 0.05 * far.mean() * sunflower(count)  # Twins would never part.
    pull = np.divide(1, far**2, out=np.zeros_like(far), where=far > 0)
    solver = np.linalg.inv(np.diag(pull.sum(axis=1)) - pull + pull.mean())
    for _ in range(_STRESS_ROUNDS):
        push = pull * far / np.maximum(abs(places[:, None] - places), 1e-12)
        places = solver @ (push.sum(axis=1) * places - push @ places)
    return places * np.exp(-0.5j * np.angle((places**2).sum()))


def facing(places: Floats, wishes: Floats) -> Floats:
    """Turn or mirror the places about 0, so that each lies towards its wish."""
    best = max([places, places.conj()], key=lambda candidate: abs(np.vdot(candidate, wishes)))
    return best * np.exp(1j * np.angle(np.vdot(best, wishes)))


def evened(places: Floats) -> Floats:
    """Fit places into the unit disc, and thin out a crowded centre. A ring stays a ring."""
    radii = abs(places) / max(abs(places).max(), 1e-9)
    even = np.sqrt((np.argsort(np.argsort(radii.round(6), kind="stable")) + 0.5) / len(radii))
    blend = np.clip(4 * radii.std() - 0.2, 0, 0.8) if len(radii) > _FEW_POINTS else 0
    return np.exp(1j * np.angle(places)) * (blend * even + (1 - blend) * radii)


def _out_of_lanes(centres: Floats, radii: Floats, lanes: Ints) -> Floats:
    """Return the moves that take discs off the straight ways between pairs of others."""
    starts, ways = centres[lanes[0]], centres[lanes[1]] - centres[lanes[0]] + 1e-9
    along = (centres[:, None] - starts) / ways
    is_between = (along.real > 0.05) & (along.real < 0.95)
    depth = (radii[:, None] + (_LANE - abs(along.imag)) * abs(ways)).clip(0) * is_between
    moves = np.where(along.imag < 0, -1j, 1j) * ways / abs(ways) * depth
    pushes = moves.sum(axis=1)
    for ends in lanes:  # The lane gives way too, since a disc may be held by the frame.
        np.subtract.at(pushes, ends, moves.sum(axis=0) / 3)
    return pushes


def pushed_apart(
    centres: Floats, halves: Floats, is_free: Mask, corner: complex, lanes: Ints
) -> Floats:
    """Move the free boxes until none overlap, inside the frame from 0 to `corner`.

    `halves` holds half of each box's width and height. Small boxes give way to large ones. As far
    as that allows, the way from each box in lanes[0] to its box in lanes[1] is cleared.
    """

    def framed(points: Floats) -> Floats:
        x, y = (
            np.clip(part(points), part(halves), part(corner - halves))
            for part in (np.real, np.imag)
        )
        return np.where(is_free, x + 1j * y, centres)

    ease = is_free / (halves.real * halves.imag)
    share = ease[:, None] / np.maximum(ease[:, None] + ease, 1e-12) * (1 - np.eye(len(ease)))
    places = framed(centres) + 1e-3 * sunflower(len(centres))  # Equal places would never part.
    for done in range(_PUSH_ROUNDS):
        apart, needed = places[:, None] - places, halves[:, None] + halves
        depth = np.minimum(needed.real - abs(apart.real), needed.imag - abs(apart.imag)).clip(0)
        moves = (apart / np.maximum(abs(apart), 1e-12) * depth * share).sum(axis=1)
        if done < _PUSH_ROUNDS / 2:
            moves += 0.2 * _out_of_lanes(places, halves.imag, lanes)
        places = framed(places + moves)
        if abs(moves).max() < 0.01:
            break
    return places
