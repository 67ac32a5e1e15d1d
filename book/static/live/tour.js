// The best plan under a cap or a tax, and its place among the best plans at every cap.
"use strict";

Live.view("tour", (run, figure) => {
  const { number, colours, element } = Live;
  const { modules, orders, suppliers, free } = figure.shared;
  const capped = figure.setting.regulation === "cap";

  let headline = run.status === "infeasible" ? "No plan meets this cap." : "No plan was found.";
  let against = "Move the slider to the right.";
  if (run.plan) {
    headline = `It costs $${number(run.cost)} and emits ${number(run.emissions)} kg.`;
    against = `Against no regulation, that is $${number(run.cost - free.cost)} more and ${number(free.emissions - run.emissions)} kg less.`;
    if (!capped) against += ` The tax is another $${number(run.tax)}.`;
  }
  figure.show("answer", headline, against);

  const dots = (runs, marker) => ({
    x: runs.map((each) => each.emissions),
    y: runs.map((each) => each.cost),
    mode: "markers",
    marker,
    hovertemplate: "$%{y:,.0f} for %{x:,.0f} kg<extra></extra>",
  });
  const frontier = Object.keys(figure.runs).filter((key) => key.startsWith("cap|")).map((key) => figure.runs[key]).filter((each) => each.plan);
  const span = (measure) => {
    const values = Object.values(figure.runs).filter((each) => each.plan).map((each) => each[measure]);
    return [0.97 * Math.min(...values), 1.03 * Math.max(...values)];
  };
  const cap = Number(figure.setting.cap.replaceAll(",", ""));
  const line = { color: colours.red, dash: "dash", width: 1.5 };
  figure.plot("frontier", "Cost ($) on the frontier", [
    dots(frontier, { color: colours.grey, size: 4 }),
    ...(capped ? [{ x: [cap, cap], y: span("cost"), mode: "lines", line, hoverinfo: "skip" }] : []),
    ...(run.plan ? [dots([run], { color: colours.blue, size: 14 })] : []),
  ], { x: { title: { text: "emissions (kg CO2e)" }, range: span("emissions") }, y: { range: span("cost") }, left: 54 });

  figure.show("legend", "", Live.key(
    ["this plan", "disc", colours.blue],
    ["the best plan at each cap", "disc small", colours.grey],
    ...(capped ? [["the cap", "dash", colours.red]] : [])));

  const instance = (m, o) => (run.plan ? [run.plan[m][o], run.plan[m][o] === free.plan[m][o] ? "" : "differs"] : "–");
  const rows = modules.map((module, m) => [module, ...orders.map((_, o) => instance(m, o))]);
  const parts = (run.parts ?? []).map((amount, s) => `${number(amount)} from ${suppliers[s]}`);
  figure.show("plan", run.plan ? `The plan, which is ${run.status}` : "No plan",
    Live.table([["", ...orders], ...rows]),
    element("div", {}, `Parts: ${parts.join(" and ") || "none"}.`),
    Live.key(["differs from the plan with no regulation", "differs"]));
});
