// A live figure: controls whose stops each name a stored run, and a view that draws that run.
// book/record.py makes the runs, and book/live.py puts them into the page.
"use strict";

const Live = {
  // Each of these is readable on a light page and on a dark one.
  colours: { blue: "#1f86c9", orange: "#de8f05", green: "#029e73", red: "#d55e00", purple: "#cc78bc", grey: "#8a8a8a" },

  number: (value, digits = 0) => (value === null ? "none" : value.toFixed(digits).replace(/\B(?=(\d{3})+\b)/g, ",")),

  element(tag, properties = {}, ...children) {
    const made = Object.assign(document.createElement(tag), properties);
    made.append(...children);
    return made;
  },

  // The first row and column are headings. A cell is its content, or [content, class].
  table(rows, className = "") {
    const line = (cells, y) =>
      Live.element("tr", {}, ...cells.map((cell, x) => {
        const [content, className = ""] = [cell].flat();
        return Live.element(x && y ? "td" : "th", { className }, content);
      }));
    return Live.element("table", { className }, ...rows.map(line));
  },

  // Each entry is [words, class of its mark, colour].
  key: (...entries) =>
    Live.element("div", { className: "live-key" }, ...entries.map(([words, mark, colour]) =>
      Live.element("span", {}, Live.mark(mark, colour), words))),

  mark: (kind, colour = "inherit") => Live.element("i", { className: `mark ${kind}`, style: `color: ${colour}` }),

  // Start each figure called `name`. `draw(run, figure)` is called whenever a control moves.
  view(name, draw) {
    for (const root of document.querySelectorAll(`[data-live="${name}"]`)) new LiveFigure(root, draw);
  },
};

class LiveFigure {
  constructor(root, draw) {
    Object.assign(this, JSON.parse(root.querySelector("script").textContent), { root, draw });
    this.start = Object.fromEntries(this.controls.map((control) => [control.name, control.start]));
    this.form = Live.element("form", { className: "live-controls", onsubmit: () => false });
    this.form.append(...this.controls.map((control) => this[control.kind](control)));
    this.form.addEventListener("input", () => this.update());
    this.panels = Live.element("div", { className: "live-panels" });
    root.prepend(this.form, this.panels);
    root.hidden = false;
    this.update();
  }

  radio({ name, label, stops, start }) {
    const choices = stops.map((value) =>
      Live.element("label", {}, Live.element("input", { type: "radio", name, value, checked: value === start }), value));
    return Live.element("div", { className: "live-choice", role: "radiogroup", ariaLabel: label },
      Live.element("span", {}, `${label}:`), ...choices);
  }

  range({ name, label, stops, start, play }) {
    const input = Live.element("input", { type: "range", name, ariaLabel: label, max: stops.length - 1 });
    input.value = stops.indexOf(start);
    if (play) this.player(input);
    return Live.element("label", { className: "live-slider" }, `${label}: `, Live.element("b"), input);
  }

  button(textContent, onclick) {
    return this.form.appendChild(Live.element("button", { type: "button", textContent, onclick }));
  }

  player(input) {
    let timer = null;
    const pause = () => {
      clearInterval(timer);
      timer = null;
      button.textContent = "Play";
    };
    const step = () => {
      input.value = input.value === input.max ? 0 : input.valueAsNumber + 1;
      this.update();
      if (input.value === input.max) pause();
    };
    const button = this.button("Play", () => {
      if (timer) return pause();
      timer = setInterval(step, 900);
      button.textContent = "Pause";
      step();
    });
    input.addEventListener("input", pause);
  }

  counts({ when = {} }, setting) {
    return Object.entries(when).every(([name, stop]) => setting[name] === stop);
  }

  run(setting) {
    const counted = this.controls.filter((control) => this.counts(control, setting));
    return this.runs[counted.map(({ name }) => setting[name]).join("|")];
  }

  update() {
    this.setting = {};
    for (const control of this.controls) {
      const input = this.form.elements[control.name];
      const stop = control.kind === "radio" ? input.value : control.stops[input.value];
      this.setting[control.name] = stop;
      if (control.kind === "radio") continue;
      input.ariaValueText = input.previousSibling.textContent = stop;
      input.parentNode.hidden = !this.counts(control, this.setting);
    }
    this.draw(this.run(this.setting), this);
  }

  // The body of the panel called `name`, which is made when it is first asked for.
  panel(name, title = "") {
    const panel =
      this.panels.querySelector(`.live-${name}`) ??
      this.panels.appendChild(
        Live.element("div", { className: `live-${name}` }, Live.element("div", { className: "live-title" }), Live.element("div")));
    panel.firstChild.textContent = title;
    return panel.lastChild;
  }

  show(name, title, ...content) {
    this.panel(name, title).replaceChildren(...content);
  }

  // The style sheet sets the plot's size and the colour of its text, so a change of theme needs no script.
  // The axes are drawn again only if the layout or the kinds of traces change, as they take most of the time.
  plot(name, title, traces, { x, y, left = 32 }) {
    const box = Object.assign(this.panel(name, title), { role: "img", ariaLabel: title });
    box.classList.add("live-plot"); // beside Plotly's own class
    const axis = { fixedrange: true, zeroline: false, gridcolor: "rgba(138, 138, 138, 0.25)", nticks: 6, tickformat: "," };
    const layout = {
      margin: { l: left, r: 12, t: 6, b: 40 },
      paper_bgcolor: "rgba(0, 0, 0, 0)",
      plot_bgcolor: "rgba(0, 0, 0, 0)",
      font: { family: "system-ui, sans-serif", size: 11 },
      showlegend: false,
      dragmode: false,
      xaxis: { ...axis, ...x },
      yaxis: { ...axis, ...y },
    };
    const shape = JSON.stringify([layout, traces.map((trace) => trace.mode)]);
    const atOnce = { mode: "immediate", frame: { duration: 0, redraw: false }, transition: { duration: 0 } };
    // Plotly measures the box, which has its place only when all panels have been made.
    queueMicrotask(() => {
      if (shape === box.shape) Plotly.animate(box, { data: traces }, atOnce).catch(() => {}); // a later move took over
      else Plotly.react(box, traces, layout, { displayModeBar: false, responsive: true });
      box.shape = shape;
    });
  }
}
