// The whole swarm after an iteration, and the three steps that one particle took in it.
"use strict";

Live.view("walk", (run, figure) => {
  const { number, colours, element } = Live;
  const { places, swarms, diversity, mean, best } = figure.shared;
  const iteration = Number(figure.setting.iteration);
  const particle = Number(figure.setting.particle);
  const heads = places.map(([order, module]) => `${order}\n${module}`);

  const swarm = swarms[iteration];
  const kind = (p, g) => (swarm.mutated[p][g] ? "mutated" : swarm.genes[p][g] === swarm.best[g] ? "same" : "differs");
  const rows = swarm.genes.map((genes, p) => [p + 1, ...genes.map((gene, g) => [gene, kind(p, g)]), swarm.valid[p] ? "" : "✕"]);
  const grid = Live.table([["", ...heads, ""], ...rows], "genes");
  grid.rows[particle].className = "followed";
  figure.show("swarm", iteration ? `The swarm after iteration ${iteration}` : "The first swarm", grid, Live.key(
    ["as in the global best", "same"], ["differs from it", "differs"], ["just mutated", "mutated"], ["✕ breaks a constraint", "none"]));

  const curve = (name, y, color) => [
    { y, mode: "lines", line: { color, width: 1 }, opacity: 0.5, hoverinfo: "skip" },
    {
      y: y.slice(0, iteration + 1),
      mode: "lines+markers",
      line: { color },
      marker: { size: y.map((_, k) => (k === iteration ? 9 : 0)), opacity: 1, line: { width: 0 } },
      hovertemplate: `${name}: %{y:,}<extra></extra>`,
    },
  ];
  const axes = { x: { title: { text: "iteration" }, range: [-0.5, best.length - 0.5] }, left: 54 };
  figure.plot("diversity", `Diversity: ${number(diversity[iteration])}%`,
    curve("diversity", diversity, colours.blue), { ...axes, y: { range: [-4, 104] } });
  figure.plot("fitness", "Penalised fitness, not a cost: mean (grey) and best (green)",
    [...curve("mean", mean, colours.grey), ...curve("best", best, colours.green)], axes);

  if (!iteration) return figure.show("steps", "", "The first swarm is drawn at random. Press Play to move it.");
  const { genes, bought, fitness, story } = run;
  const parent = (name) => [name, ...genes[name].map((gene, g) => [gene, genes.source[g] === name ? "taken" : ""])];
  const update = Live.table([
    ["", ...heads],
    ["draw u", ...genes.u.map((u) => u.toFixed(2).slice(1))],
    ...["own", "personal best", "global best"].map(parent),
    ["updated", ...genes.updated],
    ["mutated", ...genes.mutated.map((gene, g) => [gene, gene === genes.updated[g] ? "" : "mutated"])],
  ], "genes");
  const purchases = bought.map(([instance, supplier, amount]) => element("div", {}, `${instance}: ${number(amount)} from ${supplier}`));
  const penalties = Object.entries(fitness).filter(([term, adds]) => term !== "objective" && adds);
  const sum = [`objective ${number(fitness.objective)}`, ...penalties.map(([term, adds]) => `penalty for ${term} ${number(adds)}`)];
  const step = (name, text) => element("p", {}, element("b", {}, `${name} `), text);
  figure.show("steps", `Particle ${particle} in iteration ${iteration}`,
    element("div", {}, step("1. Update and mutation.", "Each draw picks the tinted value."), update),
    element("div", {}, step("2. Purchases.", ""), element("div", { className: "live-list" }, ...purchases),
      step("3. Fitness:", `${sum.join(" + ")}. ${story}`)));
});
