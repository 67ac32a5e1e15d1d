"""The book's live figures in Chromium: from a slider's move to the next frame. Run `make book` first."""

import shutil
import sys
from pathlib import Path

import numpy as np
from common import show

ROOT = Path(__file__).parent.parent
sys.path.insert(0, str(ROOT / "tests"))
from browser import chromium_page  # noqa: E402

SLIDERS = {
    "Cap": "00_tour",
    "Iteration": "07_walkthrough",
    "Penalty": "08_tuning_lab",
    "Swarm size": "08_tuning_lab",  # which also changes the axes
}
MOVES = 40
# The clock runs in the page, and stops once the frame that shows the change has been painted.
TIMED = """async (slider, [move, alone]) => {
    const painted = () => new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
    await painted();
    const began = performance.now();
    if (alone) {
        for (const plot of document.querySelectorAll('.live-plot')) Plotly.redraw(plot);
    } else {
        slider.value = move % (Number(slider.max) + 1);
        slider.dispatchEvent(new Event('input', {bubbles: true}));
    }
    await painted();
    return performance.now() - began;
}"""


def main():
    site = ROOT / "output/book/html"
    if not site.is_dir():
        sys.exit("There is no book to measure. Run: make book")
    rows = []
    with chromium_page(shutil.which("chromium")) as page:
        for name, notebook in SLIDERS.items():
            page.goto((site / f"notebooks/{notebook}.html").as_uri())
            for pin in page.get_by_role("button", name="Pin this run").all():
                pin.click()
            slider = page.get_by_role("slider", name=name)
            slider.scroll_into_view_if_needed()
            moves, alone = np.transpose(
                [[slider.evaluate(TIMED, [k, peer]) for peer in (0, 1)] for k in range(MOVES)]
            )
            rows.append(
                {
                    "page": page.title().split(" - ")[0],
                    "slider": name,
                    "median ms": f"{np.median(moves):.0f}",
                    "slowest": f"{moves.max():.0f}",
                    "Plotly alone": f"{np.median(alone):.0f}",
                    "against Plotly": f"{np.median(moves) / np.median(alone):.2f}",
                }
            )
    show(rows, "plotly")


if __name__ == "__main__":
    main()
