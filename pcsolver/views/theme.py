"""One look for every figure, applied without touching the user's own matplotlib settings."""

import functools
import io
import itertools
import threading
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from inspect import Parameter, Signature, signature
from typing import Any

import matplotlib as mpl
import pandas as pd
import seaborn as sns
from cycler import cycler
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from matplotlib.legend import Legend
from matplotlib.text import Text
from matplotlib.ticker import LogLocator, NullFormatter

from .fonts import families

PALETTE = sns.color_palette("colorblind").as_hex()
BLUE, ORANGE, GREEN, RED, PURPLE, BROWN, PINK, GREY, YELLOW, SKY = PALETTE
INK, PALE = "#262626", "#eeeeee"
# Each method has one colour and one dash everywhere, so that neither has to be told apart alone.
METHODS = {
    "exact": (INK, "-"),
    "two-stage": (BLUE, "-"),
    "gpso": (ORANGE, "--"),
    "ga": (GREEN, "-."),
    "memetic": (RED, "-"),
    "random search": ("#666666", ":"),
}
# Grey is left for "the others". Past the ninth supplier come darker shades of the same hues.
_HUES = [colour for colour in PALETTE if colour != GREY]
_SUPPLIERS = _HUES + [to_hex(sns.set_hls_values(colour, l=0.22)) for colour in _HUES]
DASHES = ["-", "--", "-.", ":"]

_STYLE = {
    **sns.axes_style("whitegrid"),
    **sns.plotting_context("notebook", font_scale=0.85),
    "axes.prop_cycle": cycler(color=PALETTE),
    "axes.titlelocation": "left",
    "axes.titley": 1.0,
    "figure.titlesize": 12,
    "figure.titleweight": "bold",
    "grid.color": "#e6e6e6",
    "image.cmap": "cividis",
    "text.parse_math": False,  # a user's $x_1$ is text
    "pdf.fonttype": 42,
}
_DRAWING = threading.RLock()  # matplotlib's settings are global, and widgets draw on threads


@contextmanager
def _themed(fonts: list[str]) -> Iterator[None]:
    with _DRAWING, mpl.rc_context(_STYLE | {"font.family": fonts}), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        yield


class Chart(Figure):
    """A figure that keeps its theme when it is saved or shown, and the `data` that it draws."""

    data: pd.DataFrame
    fonts: list[str]

    def savefig(self, *args: Any, **kwargs: Any) -> None:
        with _themed(self.fonts):
            super().savefig(*args, **kwargs)

    def png(self, dpi: int = 100) -> bytes:
        buffer = io.BytesIO()
        self.savefig(buffer, format="png", dpi=dpi, pil_kwargs={"compress_level": 3})
        return buffer.getvalue()

    _repr_png_ = png

    def fit_page(self) -> "Chart":
        """Drop the title, and shrink to 16 cm, with text of over 7 points and room for a caption."""
        self.suptitle("", visible=False, in_layout=False)
        self.set_size_inches(16 / 2.54, min(8.4, 0.8 * self.get_figheight()))
        for text in set(self.findobj(Text)):
            text.set_fontsize(max(7.2, 0.8 * float(text.get_fontsize())))
        return self


def _fonts(data: pd.DataFrame, args: Iterable[Any]) -> list[str]:
    """The font families that can write the names in a plot's arguments."""
    words = {money(data)}
    for arg in (data, *args):
        if isinstance(arg, str):
            words.add(arg)
        elif isinstance(arg, pd.DataFrame):
            texts = (column for _, column in arg.items() if column.dtype.kind not in "fiub")
            words |= {str(value) for column in texts for value in column.unique()}
    return families("".join(words))


def chart(
    title: str, size: tuple[float, float] = (9, 4), layout: Any = "constrained", columns: int = 4
) -> Callable[[Callable[..., None]], Callable[..., Chart]]:
    """Turn `draw(figure, data, ...)` into `plot(data, ...) -> Chart`.

    Unless it makes a legend itself, it gets one of so many `columns`, for all that has a label.
    """

    def wrap(draw: Callable[..., None]) -> Callable[..., Chart]:
        @functools.wraps(draw)
        def plot(data: pd.DataFrame, *args: Any, **kwargs: Any) -> Chart:
            fonts = _fonts(data, args)
            with _themed(fonts):
                figure = Chart(figsize=size, layout=layout)
                FigureCanvasAgg(figure)
                figure.data, figure.fonts = data, fonts
                if title:
                    figure.suptitle(title, x=0.01, ha="left")
                draw(figure, data, *args, **kwargs)
                figure.align_ylabels()
                if not figure.findobj(Legend):
                    legend(figure, columns)
            return figure

        _show_signature(plot, draw)
        return plot

    return wrap


def panel(
    title: str, size: tuple[float, float] = (9, 4), columns: int = 4
) -> Callable[[Callable[..., None]], Callable[..., Chart]]:
    """Turn `draw(ax, data, ...)`, a plot with one panel, into `plot(data, ..., ax=None)`.

    Without `ax` it makes a `Chart`, with a legend of so many `columns` under it. With `ax` it draws
    there, legend included, and returns the figure that `ax` belongs to.
    """

    def wrap(draw: Callable[..., None]) -> Callable[..., Chart]:
        @chart(title, size, columns=columns)
        def alone(figure: Chart, data: pd.DataFrame, *args: Any, **kwargs: Any) -> None:
            draw(figure.subplots(), data, *args, **kwargs)

        @functools.wraps(draw)
        def plot(data: pd.DataFrame, *args: Any, ax: Any = None, **kwargs: Any) -> Chart:
            if ax is None:
                return alone(data, *args, **kwargs)
            with _themed(_fonts(data, args)):
                draw(ax, data, *args, **kwargs)
                if entries := _entries([ax]):
                    ax.legend(entries.values(), entries)
            return ax.figure

        _show_signature(plot, draw, Parameter("ax", Parameter.KEYWORD_ONLY, default=None))
        return plot

    return wrap


def _show_signature(plot: Any, draw: Callable[..., None], *more: Parameter) -> None:
    """Make `help(plot)` list what a caller passes, which is not what `draw` is handed."""
    plot.__signature__ = Signature([*list(signature(draw).parameters.values())[1:], *more])


def money(data: pd.DataFrame) -> str:
    return data.attrs.get("money", "$")


def label(ax: Any, x: str | None = None, y: str | None = None, title: str = "") -> None:
    """Name the axes that hold numbers, and write those numbers in full."""
    ax.set_title(title)
    for axis, text in ((ax.xaxis, x), (ax.yaxis, y)):
        if text is None:
            continue
        axis.set_label_text(text)
        axis.set_major_formatter(lambda value, _: f"{round(value, 9) + 0:,.10g}")
        if axis.get_scale() == "log":
            low, high = axis.get_view_interval()
            axis.set_major_locator(LogLocator(subs=(1, 2, 5) if high < 150 * low else (1,)))
            axis.set_minor_formatter(NullFormatter())
        elif axis is ax.xaxis:
            ax.locator_params(axis="x", nbins=5)


def name_rows(ax: Any, names: Any, **look: Any) -> None:
    """Name the rows at 0, 1, 2 and so on, from the top down."""
    ax.set_yticks(range(len(names)), names, **look)
    ax.set_ylim(len(names) - 0.5, -0.5)


def _entries(axes: Iterable[Any]) -> dict[str, Any]:
    """A legend's handles by their names, each name once."""
    entries: dict[str, Any] = {}
    for ax in axes:
        for handle, name in zip(*ax.get_legend_handles_labels(), strict=True):
            entries.setdefault(name, handle)
    return entries


def legend(figure: Figure, columns: int = 4) -> None:
    """One legend under the figure, for all its axes."""
    if entries := _entries(figure.axes):
        figure.legend(
            entries.values(), entries, loc="outside lower center", ncols=columns, frameon=False
        )


def styles(names: Any) -> dict[str, dict[str, Any]]:
    """A line style for each name. Names that are not methods take colours that no method has."""
    spare = [PURPLE, SKY, BROWN, GREY, "#6a3d9a", "#8c8c00"]
    others = [name for name in dict.fromkeys(names) if name not in METHODS]
    pairs = METHODS | {name: (spare[k % 6], DASHES[k % 4]) for k, name in enumerate(others)}
    return {name: {"color": pairs[name][0], "linestyle": pairs[name][1]} for name in names}


def supplier_colours(data: pd.DataFrame) -> dict[str, str]:
    """Each supplier's colour, by its place in the case, whichever of them a figure shows.

    The case's list is `data.attrs["suppliers"]`. Without it, the column `supplier` stands in.
    """
    names = dict.fromkeys([*data.attrs.get("suppliers", ()), *data.get("supplier", ())])
    return dict(zip(names, itertools.cycle(_SUPPLIERS), strict=False))


def star(ax: Any, x: float, y: float | None, text: str, beside: tuple[int, int] = (7, 0)) -> None:
    """The one mark for a value that the paper gives, with a text so many points `beside` it.

    With no `y`, it stands just above the x axis.
    """
    where = ax.get_xaxis_transform() if y is None else ax.transData
    point = (x, 0.07 if y is None else y)
    look = {"mfc": YELLOW, "mec": INK, "mew": 0.7, "ms": 10, "zorder": 6}
    ax.plot(*point, "*", transform=where, **look)
    ax.annotate(
        text,
        point,
        beside,
        xycoords=where,
        textcoords="offset points",
        ha="left" if beside[0] > 0 else "right" if beside[0] else "center",
        va="center",
        size=8.5,
        style="italic",
        bbox={"boxstyle": "round,pad=0.1", "fc": "white", "ec": "none", "alpha": 0.85},
        zorder=5,
        in_layout=False,
    )


def notice(ax: Any, text: str) -> None:
    """Say why a panel is empty."""
    ax.text(0.5, 0.5, text, transform=ax.transAxes, ha="center", va="center", color="#666666")


def first_of(most: int, total: int, what: str) -> str:
    """What to add to a label, if only some are drawn."""
    return f" (the first {most} of {total:,} {what})" if total > most else ""


def short(name: object, width: int = 28) -> str:
    text = " ".join(str(name).split())
    return text if len(text) <= width else text[: width - 1] + "…"
