"""`Atlas`: the one colour and the one place of each module, for every picture and the report."""

import textwrap
from dataclasses import dataclass, field

import numpy as np

from cyclemod._utils.arrays import Floats, Ints, look_up, significant
from cyclemod._utils.caching import cached_property, kept_on_owner
from cyclemod.report.analysis import Analysis
from cyclemod.report.labels import told_apart, width_of
from cyclemod.report.plots.geometry import by_distances, pushed_apart, to_frame
from cyclemod.report.plots.style import module_colour
from cyclemod.report.view import View
from cyclemod.search.matching import match_modules

#: The far corner of every map, and the size of its letters in the same unit.
CORNER, FONT = 100 + 68j, 1.55
#: The width of a letter and the height of a line, in font sizes.
LETTER, LINE = 0.62, 1.2
#: More discs could not be told apart, or named.
MOST_DISCS = 30
#: The share of the map that the discs cover, and the limits of a radius.
_COVERED, _SMALLEST, _LARGEST = 0.15, 1.25, 13.0
#: Room for an arrow between two discs, and the margin around the user's coordinates.
_GAP, _MARGIN = 3.0, 3.0
#: So many of the heaviest links are kept clear of other discs.
_LANES = 8
#: A name is cut to so many lines of so many characters.
_LINES, _LINE_LENGTH = 2, 16


@dataclass(frozen=True, eq=False)
class Chart:
    """The discs of one view."""

    #: The modules that have one, the heaviest first. The other arrays follow this.
    modules: Ints
    places: Floats
    radii: Floats
    #: Each name in lines, and whether it fits inside its disc. Otherwise it stands below.
    lines: list[list[str]]
    is_inside: list[bool]
    #: The radius that a module with all the traffic would have.
    unit: float


@dataclass(frozen=True, eq=False)
class Atlas:
    """A module of another method or level takes the colour and the place of its match."""

    analysis: Analysis
    _charts: dict[View, Chart] = field(default_factory=dict)
    _matches: dict[View, Ints] = field(default_factory=dict)

    def _matched(self, view: View) -> Ints:
        """Return the main module that each of the view's matches, or -1."""
        if view not in self._matches:
            main, partners = self.analysis.view, np.arange(view.count)
            if view is not main:
                found = match_modules(view.labels, main.labels)
                partners = np.append(found, np.full(view.count - len(found), -1))
            self._matches[view] = partners
        return self._matches[view]

    def colours(self, view: View) -> list[str]:
        """Return each module's colour. One without a match takes a colour that is left over."""
        numbers = self._matched(view).copy()
        new = view.heaviest[numbers[view.heaviest] < 0]
        numbers[new] = self.analysis.view.count + np.arange(len(new))
        return [module_colour(k) for k in numbers]

    @cached_property
    def node_places(self) -> Floats | None:
        """The user's coordinates, fitted into the map without distortion; NaN where none."""
        if (table := self.analysis.known.coordinates) is None:
            return None
        points = table.to_numpy(float) / np.nanmax(abs(table.to_numpy(float)))
        low, high = np.nanmin(points, axis=0), np.nanmax(points, axis=0)
        room = np.array([CORNER.real, CORNER.imag]) - 2 * _MARGIN
        return (points - (low + high) / 2) @ [1, 1j] / max((high - low) / room) + CORNER / 2

    @cached_property
    def _unit(self) -> float:
        """The radius that a module with all the traffic would have."""
        main = self.analysis.view
        shares = main.shares[main.heaviest[:MOST_DISCS]]
        by_area = np.sqrt(_COVERED * CORNER.real * CORNER.imag / np.pi / shares.sum())
        return float(min(by_area, _LARGEST / np.sqrt(shares.max())))

    def chart(self, view: View) -> Chart:
        if view not in self._charts:
            self._charts[view] = self._charted(view)
        return self._charts[view]

    def _charted(self, view: View) -> Chart:
        modules, is_main = view.heaviest[:MOST_DISCS], view is self.analysis.view
        unit = self._unit
        radii = unit * np.sqrt(view.shares[modules])
        if is_main:
            places, is_free = self._first_places(view, modules, radii), np.ones(len(modules), bool)
        else:
            places, is_free = self._places_like_main(view, modules)
            unit *= _shrinking(places[~is_free], radii[~is_free])
        radii = np.clip(unit * np.sqrt(view.shares[modules]), _SMALLEST, None)
        names = told_apart((view.names[module] for module in modules), _LINES * _LINE_LENGTH)
        lines = list(map(_name_lines, names))
        widths = np.array([max(map(width_of, disc_lines)) for disc_lines in lines]) * LETTER * FONT
        heights = np.array(list(map(len, lines))) * LINE * FONT
        is_inside = np.hypot(widths, heights + LINE * FONT) < 1.9 * radii
        below = heights * ~is_inside / 2
        halves = np.maximum(radii, widths / 2) + 1j * (radii + below)
        halves = halves + (1 + 1j) * np.minimum(_GAP, radii) / 2
        lanes = _heavy_pairs(view, modules, _LANES * (is_main and self.node_places is None))
        places = pushed_apart(places - 1j * below, halves, is_free, CORNER, lanes) + 1j * below
        return Chart(modules, places, radii, lines, is_inside.tolist(), unit)

    def _first_places(self, view: View, modules: Ints, radii: Floats) -> Floats:
        """Put each module amid its nodes, or else near those that it exchanges the most with."""
        if self.node_places is not None:
            return _amid(view, modules, self.node_places)
        if len(modules) == 1:
            return np.array([CORNER / 2])
        links = view.between[modules][:, modules].toarray()
        links, shares = links + links.T, np.maximum(view.shares[modules], 1e-300) ** 0.5
        closeness = links / shares / shares[:, None]
        weakness = np.log(closeness.max() / np.where(links > 0, closeness, 1) + 1e-300).clip(0, 6)
        lengths = radii[:, None] + radii + _GAP * (2 + weakness)
        places = by_distances(np.where(links > 0, lengths, 0))
        return _stretched(places, radii)

    def _places_like_main(self, view: View, modules: Ints) -> tuple[Floats, np.ndarray]:
        main = self.analysis.view
        chart, of_modules = self.chart(main), np.full(main.count, np.nan, complex)
        of_modules[chart.modules] = chart.places
        of_nodes = self.node_places
        if of_nodes is None:
            of_nodes = look_up(of_modules, main.labels, np.nan)
        fixed = look_up(of_modules, self._matched(view)[modules], np.nan)
        return np.where(np.isnan(fixed), _amid(view, modules, of_nodes), fixed), np.isnan(fixed)


def _name_lines(name: str) -> list[str]:
    """Break it between words, though that may take a line more."""
    if max(map(len, name.split()), default=0) > _LINE_LENGTH:
        name = name.replace("_", " ")
    return textwrap.wrap(name.replace(" ≈ ", "\xa0≈\xa0"), _LINE_LENGTH) or [""]


def _heavy_pairs(view: View, modules: Ints, most: int) -> Ints:
    links = view.between[modules][:, modules].toarray()
    links = significant(np.triu(links + links.T))
    heaviest = np.argsort(-links, axis=None, kind="stable")[: min(most, np.count_nonzero(links))]
    return np.array(np.divmod(heaviest, len(modules)))


def _amid(view: View, modules: Ints, of_nodes: Floats) -> Floats:
    """Take the median by traffic, since a mean would lie in the sea between far islands."""
    places = np.full(len(modules), CORNER / 2)
    for row, module in enumerate(modules):
        nodes = view.members(module)
        if len(nodes := nodes[~np.isnan(of_nodes[nodes])]):
            weights = view.traffic.nodes[nodes] + 1e-300
            x, y = (
                np.quantile(values, 0.5, weights=weights, method="inverted_cdf")
                for values in (of_nodes[nodes].real, of_nodes[nodes].imag)
            )
            places[row] = x + 1j * y
    return places


def _stretched(places: Floats, radii: Floats) -> Floats:
    """Fill the map, but keep a row of discs a row, and a few discs together."""
    sides = [(places.real, CORNER.real), (places.imag, CORNER.imag)]
    factors = [(room - 8 * _GAP) / max(np.ptp(extent), 1e-9) for extent, room in sides]
    most = min(1.5 * min(factors), max(1.3, 7 / radii.mean()))
    x, y = (
        (extent - (extent.min() + extent.max()) / 2) * min(factor, most) + room / 2
        for (extent, room), factor in zip(sides, factors, strict=True)
    )
    return x + 1j * y


def _shrinking(places: Floats, radii: Floats) -> float:
    """Return the factor by which discs that may not move fit beside each other, and on the map."""
    apart = abs(places[:, None] - places) + np.diag(np.full(len(places), np.inf))
    to_others = (apart - _GAP / 2) / np.maximum(radii[:, None] + radii, 1e-9)
    to_edge = to_frame(places, CORNER) / (radii + 1e-9)
    return float(min(to_others.min(initial=1), to_edge.min(initial=1)))


@kept_on_owner
def atlas_of(analysis: Analysis) -> Atlas:
    return Atlas(analysis)
