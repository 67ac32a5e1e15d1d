// Draws the tuning lab's three panels, and lists the values under the pointer.
// Plain SVG redraws within a frame, and asks the kernel for no library while a cell is running.

const PANELS = {
  gap: ["Convergence", "gap of the best valid plan (%)"],
  diversity: ["Diversity", "share of genes"],
  feasible_share: ["Feasibility", "share of particles"],
};
const DASHES = { "-": "none", "--": "7 3", "-.": "7 3 2 3", ":": "2 3" };
const [WIDTH, HEIGHT] = [340, 250];
const [LEFT, RIGHT, TOP, BOTTOM] = [36, 322, 28, 214]; // the edges of a panel's plot

const escaped = (text) => Object.assign(document.createElement("p"), { textContent: text }).innerHTML;
const number = (value) => value.toLocaleString("en", { maximumFractionDigits: 2 });
const text = (x, y, anchor, words) => `<text x="${x}" y="${y}" text-anchor="${anchor}">${words}</text>`;
const stroke = ({ color, linestyle }) =>
  `fill="none" stroke="${color}" stroke-width="2" stroke-dasharray="${DASHES[linestyle]}"`;
const key = (entrant) =>
  `<svg width="26" height="8"><path d="M0 4H26" ${stroke(entrant)}/></svg> ${escaped(entrant.name)}`;

// Round values from 0 to `end`, at most six of them.
function ticks(end) {
  const power = 10 ** Math.floor(Math.log10(end / 5));
  const step = power * [1, 2, 5, 10].find((factor) => 5 * factor * power >= end);
  return Array.from({ length: Math.floor(end / step + 1e-9) + 1 }, (_, k) => k * step);
}

// An entrant's median, the band between its quartiles, and the thin line of its best run.
function curve(entrant, rows, x, y) {
  const points = (some, column) =>
    some.filter((row) => row[column] != null).map((row) => `${x(row.evaluations)},${y(row[column])}`);
  const banded = rows.filter((row) => row.high != null);
  const band = [...points(banded, "low"), ...points(banded, "high").reverse()];
  const median = points(rows, "median");
  const [cx, cy] = median.at(-1)?.split(",") ?? [];
  return `
    <polygon points="${band.join(" ")}" fill="${entrant.color}" opacity=".15"/>
    <polyline points="${points(rows, "best").join(" ")}" fill="none" stroke="${entrant.color}" stroke-width=".7"/>
    <polyline class="pc-median" points="${median.join(" ")}" ${stroke(entrant)}/>
    ${cx ? `<circle cx="${cx}" cy="${cy}" r="2.5" fill="${entrant.color}"/>` : ""}`;
}

function panel(measure, rows, entrants) {
  const [title, unit] = PANELS[measure];
  const last = Math.max(5, ...rows.map((row) => row.evaluations));
  const highest = Math.max(1, ...rows.map((row) => row.high ?? row.median ?? row.best ?? 0));
  const x = (evaluations) => LEFT + ((RIGHT - LEFT) * evaluations) / last;
  const y = (value) => BOTTOM - ((BOTTOM - TOP) * value) / highest;
  const rowsOf = (entrant) => rows.filter((row) => row.method === entrant.name);
  const noPlan = measure === "gap" && rows.every((row) => row.best == null);

  const element = document.createElement("div");
  element.className = "pc-panel";
  element.innerHTML = `
    <svg viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="${title}">
      ${text(0, 14, "start", `<tspan font-weight="bold">${title}:</tspan> ${unit}`)}
      ${ticks(highest).map((value) => `<path class="pc-rule" d="M${LEFT} ${y(value)}H${RIGHT}"/>
        ${text(LEFT - 5, y(value) + 4, "end", number(value))}`).join("")}
      ${ticks(last).map((value) => text(x(value), BOTTOM + 15, "middle", number(value))).join("")}
      ${text(x(last / 2), HEIGHT - 5, "middle", "evaluations")}
      ${entrants.map((entrant) => curve(entrant, rowsOf(entrant), x, y)).join("")}
      ${noPlan ? text(x(last / 2), y(highest / 2), "middle", "no valid plan") : ""}
      <path class="pc-pointer" stroke="currentColor"/>
    </svg>
    <div class="pc-values" role="tooltip"></div>`;

  // The last point of each entrant that is not beyond the pointer.
  element.onpointermove = ({ clientX }) => {
    const box = element.getBoundingClientRect();
    const share = (((clientX - box.left) * WIDTH) / box.width - LEFT) / (RIGHT - LEFT);
    const lines = entrants.flatMap((entrant) => {
      const row = rowsOf(entrant).findLast((row, k) => k === 0 || row.evaluations <= share * last);
      if (!row) return [];
      const [low, median, high] = [row.low, row.median, row.high].map((value) =>
        value == null ? "no plan" : number(value));
      return `${key(entrant)}: <b>${median}</b> (quartiles ${low} to ${high})
        after ${number(row.evaluations)} evaluations`;
    });
    element.querySelector(".pc-values").innerHTML = lines.join("<br>");
    const at = x(last * Math.min(1, Math.max(0, share)));
    element.querySelector(".pc-pointer").setAttribute("d", `M${at} ${TOP}V${BOTTOM}`);
  };
  return element;
}

function render({ model, el }) {
  el.classList.add("pc-curves");
  function draw() {
    const { curves, entrants, against } = model.get("view");
    if (!curves) return;
    const rows = JSON.parse(curves);
    const panels = Object.keys(PANELS).map((measure) =>
      panel(measure, rows.filter((row) => row.measure === measure), entrants));
    const legend = document.createElement("div");
    legend.className = "pc-legend";
    legend.innerHTML = [
      ...entrants.map((entrant) => `${key(entrant)} (${entrant.done} of ${entrant.seeds} seeds)`),
      `Gaps are to the ${escaped(against)}. A thin line is the best run.`,
    ].map((entry) => `<span>${entry}</span>`).join("");
    el.replaceChildren(...panels, legend);
  }
  model.on("change:view", draw);
  draw();
}

export default { render };
