import inspect

import pandas as pd
from matplotlib.figure import Figure

from pcsolver.views import theme


@theme.panel("A line")
def line(ax, data, name="y"):
    """Draw one column."""
    ax.plot(data[name], label=name)


def test_a_panel_makes_its_own_figure_or_draws_on_a_given_axes():
    data = pd.DataFrame({"y": [1, 2]})
    alone = line(data)
    assert alone.data is data and len(alone.legends) == 1
    left, right = (figure := Figure()).subplots(1, 2)
    assert line(data, ax=right) is figure
    assert len(right.lines) == 1 and right.get_legend() and not left.lines and not figure.legends
    assert list(inspect.signature(line).parameters) == ["data", "name", "ax"]


def test_a_supplier_keeps_its_colour_whoever_else_is_shown():
    every = pd.DataFrame({"supplier": [f"S{k}" for k in range(15)]})
    every.attrs["suppliers"] = list(every["supplier"])
    colours = theme.supplier_colours(every)
    assert len(set(colours.values())) == 15
    assert theme.supplier_colours(every.iloc[[9, 3]])["S3"] == colours["S3"]
