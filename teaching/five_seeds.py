"""Do the lab with the model answer on five seeds, to see whether its task has an answer."""

import pandas as pd
from answers import from_master

lab = from_master("make_cases", "gaps", "anneal", "heats", "interval")


def do_the_lab(seed: int) -> dict[str, object]:
    training, test = lab["make_cases"](12, seed, 1), lab["make_cases"](30, seed, 2)
    best = min(lab["heats"], key=lambda h: lab["gaps"](training, lab["anneal"], heat=h).mean())
    tuned = lab["gaps"](test, lab["anneal"], heat=best)
    row = {"seed": seed, "best heat": best, "gap (%)": round(tuned.mean(), 1)}
    for end in (0, 1):
        gains = lab["gaps"](test, lab["anneal"], heat=end) - tuned
        row[f"gain over {end}"] = "{:.1f} ({:.1f} to {:.1f})".format(*lab["interval"](gains))
    return row


if __name__ == "__main__":
    print(pd.DataFrame(map(do_the_lab, [1, 2, 3, 4, 50_123_456])).to_string(index=False))
