// Shows the regions of HTML that Python writes, draws their plots with Plotly, sorts their tables,
// carries clicks and files, and says when Python no longer answers.

const PIECE = 1_000_000; // bytes of a file in one message
const PATIENCE = 4; // seconds without an answer, after which the page is called offline
const QUIET = 15; // seconds between pings while nobody touches the page
const LAYOUT = `
  <div class="pc-head" data-region="head"></div>
  <div class="pc-side">
    <div data-region="assumptions"></div><div data-region="keep"></div>
    <div data-region="kept"></div><div data-region="notes"></div><div data-region="python"></div>
  </div>
  <div class="pc-main">
    <div class="pc-alert pc-gone" role="alert" hidden>
      <b>The server is not answering, so these numbers may be out of date.</b>
      If a cell is running, wait for it. Otherwise start pcsolver again and reload this page, or run
      the explorer's cell again.</div>
    <div class="pc-alert pc-local" role="status" hidden></div>
    <div data-region="notice"></div><div data-region="warnings"></div><div data-region="form"></div>
    <div class="pc-answer" data-region="cards"></div>
    <div data-region="tabs"></div>
    <div class="pc-answer pc-body" data-region="body"></div>
    <div class="pc-answer" data-region="drawer"></div>
  </div>
  <input type="file" hidden>`;

function sortTable(table, { column, descending }) {
  const key = (row) => row.cells[column]?.dataset.value ?? row.cells[column]?.textContent ?? "";
  const compare = (a, b) =>
    a !== "" && b !== "" && !isNaN(a - b) ? a - b : a.localeCompare(b, "en", { numeric: true });
  const rows = [...table.tBodies[0].rows];
  rows.sort((a, b) => compare(key(a), key(b)) * (descending ? -1 : 1));
  table.tBodies[0].append(...rows);
  table.querySelectorAll("thead th").forEach((th, k) => {
    th.ariaSort = k !== column ? null : descending ? "descending" : "ascending";
  });
}

// Replace a region's HTML, and keep what the user did to it: scrolling, unfolding and focus.
function replace(region, html) {
  const named = () => [...region.querySelectorAll("[data-name]")];
  const before = new Map(named().map((e) => [e.dataset.name, [e.scrollLeft, e.scrollTop, e.open]]));
  const focus = region.contains(document.activeElement) && document.activeElement.dataset.action;
  region.innerHTML = html;
  return () => {
    for (const e of named().filter((e) => before.has(e.dataset.name))) {
      const [left, top, open] = before.get(e.dataset.name);
      if (open !== undefined) e.open = open;
      if (left || top) e.scrollTo(left, top);
    }
    const buttons = focus ? [...region.querySelectorAll("[data-action]")] : [];
    buttons.find((e) => e.dataset.action === focus)?.focus({ preventScroll: true });
  };
}

// Only what the user has changed is an answer, so that the reader still checks its own guesses.
function answers(form) {
  const changed = (list) => list && list.value !== list.querySelector("[selected]")?.value;
  const lists = [...form.querySelectorAll("[data-ours]")];
  const chosen = lists.filter((list) => changed(list) || changed(list.nextElementSibling));
  const dropped = chosen.map((list) => [list.dataset.was, ""]);
  const named = chosen.map((list) => [list.value, list.nextElementSibling?.value ?? list.dataset.ours]);
  const columns = Object.fromEntries([...dropped, ...named].filter(([title]) => title.trim()));
  const { demand } = form.elements;
  return demand ? { columns, demand: demand.valueAsNumber } : { columns };
}

function blobAddress(buffer, type) {
  const address = URL.createObjectURL(new Blob([buffer], { type }));
  setTimeout(() => URL.revokeObjectURL(address), 60_000);
  return address;
}

// Plotly's elements outlive the HTML around them, so that a new plan only moves their marks.
function makePlots(el, act) {
  const plots = new Map();
  const resized = new ResizeObserver(() => draw());
  let wanted = {};

  function draw(specs = wanted) {
    wanted = specs;
    for (const place of el.querySelectorAll("[data-plot]")) {
      const name = place.dataset.plot;
      if (!plots.has(name)) plots.set(name, document.createElement("div"));
      const plot = plots.get(name);
      if (plot.parentElement !== place) place.replaceChildren(plot), resized.observe(plot);
      if (!window.pcPlotly || !specs[name] || !plot.clientWidth) continue;
      const look = { width: place.clientWidth, height: place.clientHeight };
      const drawn = JSON.stringify([specs[name], look]);
      if (plot.drawn === drawn) continue;
      const [{ data, layout }] = JSON.parse(drawn);
      const font = { size: 11, color: getComputedStyle(place).color, family: "inherit" };
      const config = { displayModeBar: false, typesetMath: false, doubleClick: false };
      window.pcPlotly.react(plot, data, { ...layout, ...look, font }, config);
      if (!plot.drawn) {
        plot.on("plotly_click", ({ points }) => {
          if (points[0].customdata) act(["cap", points[0].customdata]);
        });
      }
      plot.drawn = drawn;
    }
  }

  function dispose() {
    resized.disconnect();
    plots.forEach((plot) => window.pcPlotly?.purge(plot));
  }
  return { draw, dispose };
}

// Jupyter reports a lost connection. A restarted or busy kernel shows only by not answering.
function watchServer(model, el, send) {
  let waited = null; // seconds since the oldest ping that has no answer
  let asked = 0;
  let due = false; // the user is at work, so the answer matters now
  const kernel = () => model.widget_manager?.kernel;

  function show() {
    const lost = kernel() && (kernel().connectionStatus !== "connected" || kernel().status === "dead");
    const gone = lost || waited >= PATIENCE;
    const page = el.closest(".pc-explorer");
    el.querySelector(".pc-gone").hidden = !gone;
    page?.classList.toggle("pc-offline", gone);
    page?.querySelector(".pc-controls")?.toggleAttribute("inert", gone);
  }
  function ping() {
    due = Date.now() - asked < 2500;
    if (due) return;
    [asked, waited] = [Date.now(), waited ?? 0];
    send({ kind: "ping" });
  }
  const touched = (event) => el.closest(".pc-explorer")?.contains(event.target) && ping();
  const timer = setInterval(() => {
    if (waited !== null) waited += 0.5;
    if (due || waited !== null || Date.now() - asked > 1000 * QUIET) ping();
    show();
  }, 500);
  const events = ["pointerover", "pointerdown", "keydown"];
  events.forEach((name) => document.addEventListener(name, touched, true));
  ping();
  return {
    answered() {
      waited = null;
      show();
    },
    dispose() {
      clearInterval(timer);
      events.forEach((name) => document.removeEventListener(name, touched, true));
    },
  };
}

function render({ model, el }) {
  el.classList.add("pc-board");
  el.dataset.lmSuppressShortcuts = "true"; // so that JupyterLab leaves our keys alone
  el.innerHTML = LAYOUT;
  const viewer = Math.random().toString(36).slice(2);
  const send = (message, buffers) => {
    try {
      model.send({ ...message, viewer }, undefined, buffers);
    } catch {
      // The kernel has gone, which the watch reports.
    }
  };
  const say = (text) => Object.assign(local, { textContent: text, hidden: !text });
  const act = (action) => (say(""), send({ kind: "action", action }));
  const [local, chooser] = [el.querySelector(".pc-local"), el.querySelector("input[type=file]")];
  const plots = makePlots(el, act);
  const server = watchServer(model, el, send);
  const sorting = new Map();
  let pressed = false; // what is replaced between a press and its release gets no click
  let typing = null;
  let received = () => {};

  function update() {
    if (pressed) return;
    const view = model.get("view");
    const restores = [];
    for (const region of el.querySelectorAll("[data-region]")) {
      const html = view.regions[region.dataset.region] ?? "";
      if (region.html === html) continue;
      restores.push(replace(region, (region.html = html)));
      const drawer = region.querySelector(".pc-drawer");
      if (drawer) restores.push(() => drawer.scrollIntoView({ block: "nearest" }));
      for (const table of region.querySelectorAll("table[data-sort]")) {
        if (sorting.has(table.dataset.sort)) sortTable(table, sorting.get(table.dataset.sort));
      }
    }
    restores.forEach((restore) => restore());
    const memo = el.querySelector(".pc-memo");
    if (memo && memo !== document.activeElement) memo.value = view.note;
    plots.draw(view.plots);
  }

  async function upload(file) {
    const megabytes = (bytes) => `${Math.round(bytes / 1e6)} MB`;
    const largest = model.get("largest_file");
    if (file.size > largest) {
      const sizes = `it has ${megabytes(file.size)}, and the limit is ${megabytes(largest)}`;
      return say(`${file.name} was not loaded: ${sizes}.`);
    }
    for (let start = 0; start === 0 || start < file.size; start += PIECE) {
      say(`Sending ${file.name}: ${Math.round((100 * start) / (file.size || 1))}%`);
      const piece = await file.slice(start, start + PIECE).arrayBuffer();
      const ends = { first: start === 0, last: start + PIECE >= file.size };
      await new Promise((resolve) => {
        received = resolve;
        send({ kind: "piece", name: file.name, holds: chooser.dataset.holds, ...ends }, [piece]);
      });
    }
    say("");
  }

  function receive(message, buffers) {
    server.answered();
    if (message.viewer !== viewer) return;
    if (message.kind === "received") received();
    if (message.kind === "download") {
      const href = blobAddress(buffers[0], "application/octet-stream");
      Object.assign(document.createElement("a"), { href, download: message.name }).click();
    }
    if (message.kind === "plotly") {
      const script = document.createElement("script");
      script.src = blobAddress(buffers[0], "text/javascript");
      script.onload = () => ((window.pcPlotly = window.Plotly), plots.draw());
      document.head.append(script);
    }
  }

  el.addEventListener("click", ({ target }) => {
    const { action, accept, kind, copy } = target.closest("button")?.dataset ?? {};
    const header = target.closest("table[data-sort] thead th");
    if (action) {
      act(JSON.parse(action));
    } else if (accept) {
      chooser.dataset.holds = kind;
      Object.assign(chooser, { accept, value: "" }).click();
    } else if (copy) {
      navigator.clipboard.writeText(copy).then(() => (target.textContent = "Copied"));
    } else if (header) {
      const table = header.closest("table");
      const numbers = header.classList.contains("pc-number");
      const descending = header.ariaSort ? header.ariaSort === "ascending" : numbers;
      sorting.set(table.dataset.sort, { column: header.cellIndex, descending });
      sortTable(table, sorting.get(table.dataset.sort));
    }
  });
  // The note goes to Python in a pause of the typing, and at once when its box is left.
  for (const name of ["input", "change"]) {
    el.addEventListener(name, ({ target }) => {
      if (!target.matches(".pc-memo")) return;
      const text = target.value;
      clearTimeout(typing);
      if (name === "change") act(["note", text]);
      else typing = setTimeout(() => act(["note", text]), 400);
    });
  }
  el.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || !event.target.matches("form input")) return;
    event.preventDefault(); // in JupyterLab, Enter does not send a form by itself
    event.target.form.requestSubmit();
  });
  el.addEventListener("submit", (event) => {
    event.preventDefault();
    if (event.target.matches(".pc-questions")) return act(["answer", answers(event.target)]);
    act(["keep", event.target.elements.scenario.value]);
    event.target.reset();
  });
  el.addEventListener("change", ({ target }) => {
    if (!target.matches("[data-ours]")) return; // one of their columns can be only one of ours
    for (const other of target.closest(".pc-columns").querySelectorAll("[data-ours]")) {
      if (other !== target && other.value === target.value) other.value = " ";
    }
  });
  chooser.addEventListener("change", () => {
    const [file] = chooser.files;
    if (file) upload(file).catch((error) => say(`${file.name} cannot be read: ${error.message}`));
  });
  const release = () => pressed && setTimeout(() => ((pressed = false), update()), 30);
  const releases = ["pointerup", "pointercancel"];
  el.addEventListener("pointerdown", ({ button }) => (pressed = button === 0));
  releases.forEach((name) => document.addEventListener(name, release, true));
  const leave = () => send({ kind: "leave" });
  const askFirst = (event) => model.get("view").unsaved && event.preventDefault();
  const farewells = ["beforeunload", "pc-leaving"]; // the app's page sends the second
  farewells.forEach((name) => window.addEventListener(name, askFirst));
  window.addEventListener("pagehide", leave);
  model.on("change:view", update);
  model.on("msg:custom", receive);
  if (!window.pcPlotly) send({ kind: "plotly" });
  update();

  return () => {
    leave();
    farewells.forEach((name) => window.removeEventListener(name, askFirst));
    window.removeEventListener("pagehide", leave);
    releases.forEach((name) => document.removeEventListener(name, release, true));
    server.dispose();
    plots.dispose();
  };
}

export default { render };
