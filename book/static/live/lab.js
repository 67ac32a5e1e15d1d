// The curves and the table of one setting, beside the paper's, random search and a pinned run.
"use strict";

Live.view("lab", (run, figure) => {
  const { number, colours, element } = Live;
  const { budgets, basis } = figure.shared;
  const { case: where, ...present } = figure.setting;

  figure.pin ??= figure.button("", () => {
    figure.pinned = figure.pinned ? null : figure.setting;
    figure.update();
  });
  figure.pin.textContent = figure.pinned ? "Unpin" : "Pin this run";

  const swarm = (name, setting, color, dash) => {
    const values = Object.keys(present).map((control) => `${control} ${setting[control]}`);
    return { name, words: `${name} (${values.join(", ")})`, color, dash, run: figure.run({ ...setting, case: where }) };
  };
  const entrants = [
    { name: "random search", color: colours.grey, dash: "dot", run: figure.runs[`${where}|random search`] },
    { ...swarm("the paper's", figure.start, colours.orange, "dash"), words: "the paper's settings" },
    ...(figure.pinned ? [swarm("pinned", figure.pinned, colours.purple, "dashdot")] : []),
    { name: "this run", color: colours.blue, dash: "solid", run },
  ];
  figure.show("legend", "", Live.key(...entrants.map(({ name, words, color, dash }) => [words ?? name, dash, color]),
    ["its best seed", "solid thin", colours.blue]));

  const curve = (y, more) => ({ x: run.evaluations, y, mode: "lines", hoverinfo: "skip", ...more });
  const traces = (measure) => {
    const [low, , high] = run[measure];
    // The band starts once both quartiles have a value.
    const band = (y, more) => curve(y.map((value, k) => (high[k] === null ? null : value)), { line: { width: 0 }, ...more });
    const medians = entrants.map(({ name, color, dash, run }) =>
      curve(run[measure][1], { x: run.evaluations, name, line: { color, dash }, hoverinfo: "x+y+name" }));
    return [band(low), band(high, { fill: "tonexty", fillcolor: "rgba(31, 134, 201, 0.2)" }), ...medians];
  };
  const spent = entrants.map(({ run }) => run.evaluations.at(-1));
  const x = { title: { text: "evaluations" }, range: [0, Math.max(...spent)], nticks: 4 };
  const widest = Math.max(...entrants.flatMap(({ run }) => run.gap.flat()));
  const luckiest = curve(run.best, { line: { color: colours.blue, width: 0.8 } });
  figure.plot("gap", `Gap to the ${basis[where] === "optimum" ? "optimum" : "lower bound"} (%)`, [...traces("gap"), luckiest], { x, y: { range: [0, 10 * Math.ceil(widest / 10)] } });
  figure.plot("diversity", "Diversity (%)", traces("diversity"), { x, y: { range: [-3, 103] } });
  figure.plot("feasibility", "Feasibility (%)", traces("feasible_share"), { x, y: { range: [-3, 103] } });

  const least = Math.min(...spent);
  const row = (name, cell) => [name, ...entrants.map(({ run }) => cell(run))];
  const rows = [
    ["", ...entrants.map(({ name, color, dash }) => element("span", {}, Live.mark(dash, color), name))],
    row("runs with a plan", ({ ends }) => `${ends.found_a_plan}/${ends.runs}`),
    row("best gap (%)", ({ ends }) => number(ends.best_gap_percent, 2)),
    row("mean gap (%)", ({ ends }) => number(ends.mean_gap_percent, 2)),
    row("final diversity (%)", ({ ends }) => number(100 * ends.final_diversity)),
    row("final feasibility (%)", ({ ends }) => number(100 * ends.final_feasible_share)),
    row("evaluations", ({ evaluations }) => number(evaluations.at(-1))),
  ];
  const unfair = least < Math.max(...spent);
  if (unfair) rows.push(row(`mean gap after ${number(least)}`, ({ early }) => number(early[budgets.indexOf(least)], 2)));
  figure.show("ends", "How the runs ended", Live.table(rows),
    unfair ? "These runs differ in budget. The last row compares them at the least." : "");
});
