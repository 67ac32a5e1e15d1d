import inspect

import pandas as pd
from matplotlib.colors import to_hex
from matplotlib.figure import Figure

import pcsolver as pc
from pcsolver.studies import case_study
from pcsolver.views import plans, theme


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


def test_a_bar_has_its_suppliers_colour_when_the_other_sells_nothing(ranger):
    results = {("none", "exact"): pc.solve(ranger)}
    bought = case_study.purchases(ranger.adjust(price=2), results)
    figure = plans.purchases(bought[bought["supplier"] == "S2"], {"all": {"plan": "exact"}}, 1)
    drawn = {to_hex(bar.get_facecolor()) for bar in figure.axes[0].patches}
    assert drawn == {theme.supplier_colours(bought)["S2"]} == {theme.ORANGE}
