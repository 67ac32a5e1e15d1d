"""The tuning lab in JupyterLab and Chromium: from a slider's move to its first curve, and its last."""

import shutil
import sys
import tempfile
from pathlib import Path

import numpy as np
from common import show

import pcsolver as pc
from pcsolver.studies.comparison import study_cases

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))
from browser import chromium_page, serving, slider  # noqa: E402
from jupyter_page import run_all, write_notebook  # noqa: E402

CASES = ["5-10-5-5", "10-30-10-15"]
MUTATIONS = [round(0.05 + 0.02 * k, 2) for k in range(15)]
# The lab as its notebook has it, with random search on the plots too.
LAB = f"""
from pcsolver.studies.comparison import study_cases
from pcsolver.views.widgets.lab import TuningLab

def random_search(search):
    while True:
        search.fitness(search.random(30))

TuningLab(study_cases({CASES}, "tax"), to_beat=random_search)
"""
# The clock runs in the page, and stops at the first frame whose plots list the new setting. It waits
# for changes, since looking at every frame would keep the browser busy beside the runs.
MOVE = """async (widget, value) => {
    const plots = document.querySelector('.pc-curves'), began = performance.now();
    const shown = (text) => new Promise((done) => {
        const watch = new MutationObserver(() => {
            if (!plots.textContent.includes(text)) return;
            watch.disconnect();
            requestAnimationFrame(() => done(performance.now() - began));
        });
        watch.observe(plots, {childList: true});
        setTimeout(() => done(10000), 10000);
    });
    const times = [shown(`mutation ${value} (`), shown(`mutation ${value} (10 of`)];
    widget.querySelector('.noUi-target').noUiSlider.set(Math.round(100 * value));  // its stop
    return Promise.all(times);
}"""


def alone(problem, policy, mutation):
    """The ms of the same ten runs without a page."""
    options = {"method": "two-stage", "mutation": mutation}
    return 1000 * sum(pc.solve(problem, policy, seed=k, **options).seconds for k in range(10))


def main():
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        write_notebook(Path(folder) / "lab.ipynb", LAB)
        with chromium_page(shutil.which("chromium")) as page, serving("lab", folder) as address:
            page.set_viewport_size({"width": 1366, "height": 1100})
            run_all(page, address, "lab.ipynb")
            for name, case in study_cases(CASES, "tax").items():
                page.get_by_label("Case", exact=True).select_option(name)
                page.wait_for_timeout(1000)
                page.wait_for_selector(".pc:not(.pc-busy)")
                page.get_by_text("(pcsolver) | Idle").wait_for()
                times = []
                for mutation in MUTATIONS:
                    solves = alone(*case, mutation)
                    times.append([*slider(page, "Mutation").evaluate(MOVE, mutation), solves])
                    still = page.locator(".pc-still", has_text=f"mutation {mutation}")
                    still.wait_for(state="attached")
                first, last, solves = np.median(times, axis=0)
                rows.append(
                    {
                        "case": name,
                        "to the first curve, median ms": f"{first:.0f}",
                        "to all ten seeds": f"{last:.0f}",
                        "slowest": f"{np.max(times, axis=0)[1]:.0f}",
                        "the ten runs alone": f"{solves:.0f}",
                        "ten seeds against the runs": f"{last / solves:.2f}",
                    }
                )
    show(rows, "jupyterlab", "anywidget", "numpy")


if __name__ == "__main__":
    main()
