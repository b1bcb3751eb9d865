"""Give each color of an instance a paint and a text."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from typing import Any

import numpy as np

from nx_list_recolor._core.types import Array
from nx_list_recolor._read.distances import as_number
from nx_list_recolor._read.labels import difference, near_match, stable_key, warn
from nx_list_recolor._read.off import OFF
from nx_list_recolor._read.types import Color
from nx_list_recolor.drawing._text import label_text
from nx_list_recolor.exceptions import InvalidInstance

# Okabe and Ito's colorblind-safe palette, with gray for black, and two of Tol's.
_PAINTS = {
    "orange": "#E69F00",
    "cyan": "#56B4E9",
    "green": "#009E73",
    "yellow": "#F0E442",
    "blue": "#0072B2",
    "red": "#D55E00",
    "pink": "#CC79A7",
    "gray": "#BBBBBB",
    "indigo": "#332288",
    "purple": "#882255",
}
# These keep their paint from picture to picture, and "red" is never blue.
_FIXED_PAINTS: dict[Any, str] = {**_PAINTS, **dict(enumerate(_PAINTS.values()))}


class Palette:
    """The paints of the colors in `shown`, with the caller's choices in `chosen`."""

    def __init__(
        self,
        shown: Iterable[Color],
        lists: Iterable[Collection[Color]],
        chosen: Mapping[Any, Any] | None,
    ) -> None:
        from matplotlib.colors import to_rgba

        if not isinstance(chosen, Mapping | None):
            raise InvalidInstance(
                "palette must be a mapping from color to matplotlib color, "
                f"not {type(chosen).__name__}"
            )
        shown = set(shown)
        self.colors = sorted(shown - {OFF}, key=stable_key)
        unpainted = (color for color in self.colors if color not in (chosen or {}))
        if chosen and (match := near_match(unpainted, chosen)):
            warn(f"palette has no entry for color {match[0]!r}; {difference(*match)}")
        values: dict[Color, Any] = {color: as_number(color) for color in self.colors}
        self.is_numeric = None not in values.values()
        if self.is_numeric:
            self.colors.sort(key=values.__getitem__)
        self.is_ramp = len(self.colors) > len(_PAINTS)
        defaults = _default_paints(_with_listed(self.colors, lists))
        if OFF in shown:
            self.colors.append(OFF)
            defaults[OFF] = str(paper_gray())
        self.paint: dict[Color, tuple[float, float, float, float]] = {}
        for color in self.colors:
            paint = (chosen or {}).get(color, defaults[color])
            try:
                self.paint[color] = to_rgba(paint)
            except (TypeError, ValueError):
                raise InvalidInstance(
                    f"palette: {paint!r}, for color {color!r}, is no matplotlib color"
                ) from None
        self.text = {color: label_text(color) for color in self.colors}
        uses = Counter(self.text.values())
        for color, text in self.text.items():
            if uses[text] > 1 and isinstance(color, str):  # such as 1 and "1"
                self.text[color] = f"'{text}'"

    def ink(self, color: Color) -> str:
        """Return black or white, whichever reads better on the color's paint."""
        return "black" if is_light(self.paint[color]) else "white"


def is_light(paint: Any) -> bool:
    from matplotlib.colors import to_rgb

    return bool(np.dot(to_rgb(paint), [0.3, 0.59, 0.11]) > 0.5)


def paper_gray() -> int:
    """Return 1 for white, or 0 under a style that writes in a light ink."""
    from matplotlib import rcParams

    return 0 if is_light(rcParams["text.color"]) else 1


def faded(paints: Array, strength: Array, paper: float = 1) -> Array:
    # Mixing with the paper, unlike transparency, keeps edges from showing through.
    return paper - (paper - paints) * np.where([1, 1, 1, 0], strength, 1)


def _with_listed(shown: list[Color], lists: Iterable[Collection[Color]]) -> list[Color]:
    """Add the listed colors if they are few, so that one instance has one palette."""
    known = set(shown)
    for colors in lists:
        if max(len(known), len(colors)) > len(_PAINTS):
            return shown
        known.update(color for color in colors if color is not OFF)
    return sorted(known, key=stable_key) if len(known) <= len(_PAINTS) else shown


def _default_paints(colors: list[Color]) -> dict[Color, Any]:
    from matplotlib import colormaps

    if len(colors) > len(_PAINTS):
        return dict(zip(colors, colormaps["viridis"](np.linspace(0, 1, len(colors)))))
    owners = {_FIXED_PAINTS[c]: c for c in colors if c in _FIXED_PAINTS}
    paints = {color: paint for paint, color in owners.items()}
    unused = (paint for paint in _PAINTS.values() if paint not in owners)
    return {color: paints.get(color) or next(unused) for color in colors}
