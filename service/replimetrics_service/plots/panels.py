"""A grid of small plots, one for each criterion or group."""

from math import ceil

from matplotlib.axes import Axes
from matplotlib.figure import SubFigure
from matplotlib.transforms import ScaledTranslation

from .canvas import INK, MARGIN, WIDTH, wrapped

_LEFT, _HEADING, _TALLEST = 0.8, 0.42, 4.6
_CHARACTERS_AN_INCH = 17.4


class Grid:
    """Panels in rows. They share their scales, unless each has its ``own_labels``."""

    def __init__(self, count: int, *, most_columns: int, own_labels: bool = False) -> None:
        rows = ceil(count / most_columns)
        self.columns = ceil(count / rows)
        self._count, self._own_labels = count, own_labels
        between, under, footer = (0.8, 0.55, 0.0) if own_labels else (0.2, 0.28, 0.3)
        self._across = (WIDTH - MARGIN - _LEFT + between) / self.columns
        width = self._across - between
        # A panel with its own labels compares like with like, and so is square.
        height = min(width if own_labels else 0.8 * width, _TALLEST)
        self._size = (height if own_labels else width, height)
        self._indent = (width - self._size[0]) / 2
        self._down = _HEADING + height + under
        self.height = rows * self._down + footer

    def panels(self, figure: SubFigure) -> list[Axes]:
        (width, height), panels = self._size, []
        for i in range(self._count):
            row, column = divmod(i, self.columns)
            x = _LEFT + self._indent + column * self._across
            y = self.height - row * self._down - _HEADING - height
            box = x / WIDTH, y / self.height, width / WIDTH, height / self.height
            panels.append(figure.add_axes(box))
            panels[-1].tick_params(labelleft=self._own_labels or column == 0, length=2)
        return panels

    def head(self, axes: Axes, title: str, finding: str, colour: str = INK) -> None:
        """Two lines above a panel: what it is about, and what it shows."""
        room = self._size[0] + 0.2
        (title,) = wrapped(title, round(room * _CHARACTERS_AN_INCH), most_lines=1)
        first, second = (
            axes.transAxes + ScaledTranslation(0, rise, axes.figure.dpi_scale_trans)
            for rise in (0.22, 0.07)
        )
        axes.text(0, 1, title, size=7.8, transform=first)
        axes.text(0, 1, finding, size=7.8, weight="bold", color=colour, transform=second)

    def label(self, figure: SubFigure, x: str, y: str) -> None:
        """Name the scales that the panels share."""
        figure.text((WIDTH + _LEFT - MARGIN) / 2 / WIDTH, 0.12 / self.height, x, ha="center")
        figure.text(MARGIN / WIDTH, 0.5, y, va="center", rotation=90)
