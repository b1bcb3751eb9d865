"""Users' labels on ticks. This imports matplotlib, so import it only to draw."""

from collections.abc import Sequence
from typing import Any

from matplotlib.axes import Axes
from matplotlib.ticker import FixedLocator, FuncFormatter

from nx_list_recolor.drawing._text import LITERAL


def label_rows(ax: Axes, rows: Sequence[int], labels: Sequence[str]) -> None:
    ax.yaxis.set_major_locator(FixedLocator(rows))
    ax.yaxis.set_major_formatter(formatter := _Literal(ax, dict(zip(rows, labels))))
    formatter.format_ticks(list(rows))


class _Literal(FuncFormatter):
    """Axes that share a formatter have ticks of their own, made as they are drawn."""

    def __init__(self, ax: Axes, labels: dict[int, str]) -> None:
        super().__init__(self._label)
        self._ax, self._labels = ax, labels

    def _label(self, row: Any, _: Any) -> str:
        return self._labels.get(row, "")

    def format_ticks(self, values: list[float]) -> list[str]:
        for sharer in self._ax.get_shared_y_axes().get_siblings(self._ax):
            for tick in sharer.yaxis.get_major_ticks(len(values)):
                tick.label1.set(**LITERAL)
                tick.label2.set(**LITERAL)
        return super().format_ticks(values)
