"""One small plot for each criterion or group. Eleven curves in one could not be told apart."""

from dataclasses import dataclass
from math import ceil

from matplotlib.axes import Axes
from matplotlib.figure import SubFigure

from .canvas import INK, MARGIN, WIDTH, wrapped

_CHARACTERS_AN_INCH = 15
_TALLEST = 3.4


@dataclass(frozen=True)
class Grid:
    count: int
    most_columns: int
    aspect: float
    """A panel's height over its width."""
    own_labels: bool = False
    """Whether each panel labels its axes. If not, the panels share their scales."""

    @property
    def columns(self) -> int:
        return ceil(self.count / self.rows)

    @property
    def rows(self) -> int:
        return ceil(self.count / self.most_columns)

    @property
    def height(self) -> float:
        return self.rows * (self._panel_height + self._above) + self._below

    def panels(self, figure: SubFigure) -> list[Axes]:
        width, height = self._panel_width, self._panel_height
        spare = WIDTH - MARGIN - self._left - self.columns * (width + self._between) + self._between
        panels = []
        for i in range(self.count):
            row, column = divmod(i, self.columns)
            x = self._left + spare / 2 + column * (width + self._between)
            y = self.height - (row + 1) * (height + self._above) + (self._above - self._heading)
            box = x / WIDTH, y / self.height, width / WIDTH, height / self.height
            axes = figure.add_axes(box)
            axes.tick_params(labelleft=self.own_labels or column == 0, length=2)
            panels.append(axes)
        return panels

    def head(self, axes: Axes, title: str, finding: str, colour: str = INK) -> None:
        """Two lines above a panel: what it is about, and what it shows."""
        (title,) = wrapped(title, round((self._panel_width + 0.3) * _CHARACTERS_AN_INCH), 1)
        place = {"xy": (0, 1), "xycoords": "axes fraction", "textcoords": "offset points"}
        axes.annotate(title, xytext=(0, 16), size=8, **place)  # type: ignore[arg-type]
        axes.annotate(finding, xytext=(0, 5), size=8, weight="bold", color=colour, **place)  # type: ignore[arg-type]

    def label(self, figure: SubFigure, x: str, y: str) -> None:
        """Name the scales that the panels share."""
        figure.text((WIDTH + self._left) / 2 / WIDTH, 0.1 / self.height, x, ha="center")
        figure.text(MARGIN / WIDTH, 0.5, y, va="center", rotation=90)

    _left, _heading = 0.8, 0.45

    @property
    def _between(self) -> float:
        return 0.8 if self.own_labels else 0.2

    @property
    def _above(self) -> float:
        """Between rows: one panel's ticks and labels, and the next one's heading."""
        return self._heading + (0.5 if self.own_labels else 0.25)

    @property
    def _below(self) -> float:
        return 0.05 if self.own_labels else 0.3

    @property
    def _panel_width(self) -> float:
        available = (WIDTH - MARGIN - self._left + self._between) / self.columns - self._between
        return min(available, _TALLEST / self.aspect) if self.own_labels else available

    @property
    def _panel_height(self) -> float:
        return min(self._panel_width * self.aspect, _TALLEST)
