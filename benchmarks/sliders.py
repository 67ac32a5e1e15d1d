"""The explorer in Chromium: from a slider's move to new numbers and new plots."""

import shutil
import sys
from pathlib import Path

import numpy as np
from common import show

import pcsolver as pc

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))
from browser import chromium_page, serving, slider  # noqa: E402

# The clock runs in the page, and stops at the first frame that has the change. Numbers count once
# the new setting is listed beside a plan with a proven gap. Plots count once the frontier's plot
# holds that plan, and has been redrawn.
MOVE = """async (widget, [value, listed]) => {
    const text = (query) => document.querySelector(query)?.textContent ?? '';
    const plot = document.querySelector('.js-plotly-plot'), times = {};
    let redrawn = false;
    plot.once('plotly_afterplot', () => redrawn = true);
    const began = performance.now();
    widget.querySelector('.noUi-target').noUiSlider.set(value);
    while (!times.plots && performance.now() - began < 5000) {
        await new Promise(requestAnimationFrame);
        if (text('.pc-side').includes(listed) && /proven to be/i.test(text('#pc-status'))) {
            times.numbers ??= performance.now() - began;
            const cost = plot.data.find(trace => trace.mode === 'markers+text').y.at(-1);
            if (redrawn && Math.abs(cost - text('#pc-cost').replace(/\\D/g, '')) < 1) {
                times.plots = performance.now() - began;
            }
        }
    }
    return [times.numbers ?? 5000, times.plots ?? 5000];
}"""
# For each case: the caps to move to, and then the first supplier's prices at the last of them.
MOVES = {
    "ranger": (range(78_000, 108_000, 2000), range(62, 120, 4)),
    "heat-pump": (range(3_450_000, 5_200_000, 150_000), range(82, 120, 4)),
}


def settings(name):
    """Each slider with its moves, and the median ms of the same solves without a page."""
    problem, (caps, shares) = pc.load(name), MOVES[name]
    supplier = problem.suppliers[0]
    sliders = {
        "Cap (kg)": [(cap, f"cap {cap:,} kg", problem, cap) for cap in caps],
        "Prices (%)": [
            (share, f"{supplier} {share}%", problem.adjust(price={supplier: share / 100}), caps[-1])
            for share in shares
        ],
    }
    for label, moves in sliders.items():
        alone = [
            1000 * pc.solve(case, pc.Policy(cap=cap), gap=0.001 * (name != "ranger")).seconds
            for _, _, case, cap in moves
        ]
        yield label, moves, np.median(alone)


def main():
    rows = []
    with chromium_page(shutil.which("chromium")) as page:
        for name in MOVES:
            sliders = list(settings(name))  # before the page has work of its own
            with serving("app", name) as address:
                page.goto(address)
                page.get_by_text("are proven").wait_for()
                page.wait_for_selector(".js-plotly-plot")
                for label, moves, alone in sliders:
                    page.get_by_role(
                        "tab", name="Carbon" if "Cap" in label else "Market"
                    ).first.click()
                    times = []
                    for value, listed, *_ in moves:
                        page.wait_for_timeout(400)
                        times.append(slider(page, label).evaluate(MOVE, [value, listed]))
                    numbers, plots = np.median(times, axis=0)
                    rows.append(
                        {
                            "case": name,
                            "slider": label,
                            "to numbers, median ms": f"{numbers:.0f}",
                            "to plots": f"{plots:.0f}",
                            "slowest": f"{np.max(times):.0f}",
                            "the solve alone": f"{alone:.0f}",
                            "plots against the solve": f"{plots / alone:.1f}",
                        }
                    )
    show(rows, "voila", "anywidget", "plotly")


if __name__ == "__main__":
    main()
