// The panel beside the map: the whole network, or the chosen module and node.
const panel = d3.select("#panel");
const MOST = { nodes: 12, bridges: 8, cycles: 5, links: 8 };

function swatch(parent, colour) {
  parent.append("span").attr("class", "swatch").style("background", colour);
}

function nodeButtons(parent, nodes, remark = () => "") {
  const list = parent.append("p").attr("class", "chips");
  for (const node of nodes) {
    const button = list.append("button").on("click", () => chooseNode(node));
    swatch(button, moduleOf(state.view, state.view.labels[node]).colour);
    button.append("span").text(shorten(names[node], 40));
    button.append("small").text(remark(node));
  }
}

function moduleButton(parent, id) {
  const module = moduleOf(state.view, id), button = parent.append("button").attr("class", "plain").on("click", () => choose(id));
  swatch(button, module.colour);
  button.append("span").text(shorten(titleOf(module), 44));
}

function stopsOf(cycle) {
  return modulesOn(cycle).map((id, k) => {
    const module = moduleOf(state.view, id);
    return { colour: module.colour, name: cycle.ofModules ? titleOf(module) : names[cycle.path[k]] };
  });
}

function cycleList(title, cycles, otherwise) {
  if (!cycles.length && !otherwise) return;
  panel.append("h4").text(title);
  if (!cycles.length) panel.append("p").attr("class", "note").text(otherwise);
  const items = panel.append("ul").attr("class", "cycles").selectAll("li").data(cycles.slice(0, MOST.cycles)).join("li");
  items.append("button").attr("class", "plain").attr("aria-pressed", false).on("click", (_, cycle) => trace(cycle)).text((cycle) => {
    const stops = stopsOf(cycle).map((stop) => shorten(stop.name, 24));
    return stops.length > 6 ? `${stops.slice(0, 5).join(" → ")} → … (${stops.length} steps)` : [...stops, stops[0]].join(" → ");
  });
  items.append("small").text((cycle) => ` weight ${figure(cycle.weight)}, net ${figure(cycle.net)}`);
}

// Round trips come before shuttles, which the links show already.
function moduleCycles(isWanted) {
  return state.view === data.views[data.main] ? d3.sort(data.moduleCycles.filter(isWanted), (cycle) => cycle.path.length === 2) : [];
}

function describeWhole() {
  const { view } = state;
  panel.append("h3").attr("tabindex", -1).text(`${view.title}: ${counted(view.count, "module")}`);
  panel.append("p").attr("class", "note").text("Choose a module for its nodes, links and cycles, or a cycle to trace it.");
  const leading = d3.range(names.length).filter((node) => bridges[node] > 0).sort((a, b) => bridges[b] - bridges[a]);
  if (leading.length && view === data.views[data.main]) {
    panel.append("h4").text(`Bridges, by their share of the ${data.measure} between modules`);
    nodeButtons(panel, leading.slice(0, MOST.bridges), (node) => ` ${percent(bridges[node])}`);
  }
  cycleList("Cycles between modules", moduleCycles(() => true));
  cycleList("Cycles of nodes", data.cycles, "No cycle was seen often enough to show.");
}

function describeNode() {
  const { node } = state;
  panel.append("h3").attr("tabindex", -1).text(names[node]);
  const facts = data.columns.slice(1).filter((field) => field.values[node] !== null && field.values[node] !== "");
  panel.append("p").attr("class", "note").text(facts.map((field) => `${field.name} ${field.values[node]}`).join(" · "));
  cycleList("Cycles through this node", data.cycles.filter((cycle) => cycle.path.includes(node)));
}

function describeLinks(id) {
  const partners = new Map();
  for (const [source, target, share, back] of state.view.links) {
    if (source === id) partners.set(target, [share, back]);
    if (target === id) partners.set(source, [back, share]);
  }
  panel.append("h4").text(`Links, as shares of the ${data.measure}`);
  if (!partners.size) return panel.append("p").attr("class", "note").text("None is listed here; links.csv has all.");
  const table = panel.append("table");
  table.append("tr").selectAll("th").data(["With", "Out", "In"]).join("th").classed("number", (_, k) => k).text((text) => text);
  for (const [other, both] of d3.sort(partners, ([, both]) => -d3.sum(both)).slice(0, MOST.links)) {
    const row = table.append("tr");
    moduleButton(row.append("td"), other);
    for (const share of both) row.append("td").attr("class", "number").text(percent(share));
  }
}

function describeModule() {
  const { view, module: id } = state, module = moduleOf(view, id);
  const heading = panel.append("h3").attr("tabindex", -1);
  swatch(heading, module.colour);
  heading.append("span").text(`Module ${titleOf(module)}`);
  if (module.kind) {
    const facts = panel.append("p");
    facts.append("b").attr("class", module.kind).text(module.kind);
    facts.append("span").text([
      "", counted(module.size, "node"), `${percent(module.share)} of the ${data.measure}`,
      ...(module.p == null ? [] : [`p = ${figure(module.p)}`]),
    ].join(" · "));
  }
  if (module.circulating != null) {
    const { bound, chance } = data.wording;
    const against = module.expected == null ? "" : `, against ${percent(module.expected)} ${chance}`;
    panel.append("p").text(`Of the weight inside it, ${module.circulating ? bound : ""}${percent(module.circulating)} comes back there${against}.`);
  }
  if (module.makeUp) panel.append("p").text(`Make-up: ${module.makeUp}.`);
  panel.append("h4").text("Leading nodes");
  nodeButtons(panel, d3.range(names.length).filter((node) => view.labels[node] === id).slice(0, MOST.nodes));
  panel.append("p").append("a").attr("href", "#nodes").text("List all its nodes").on("click", () => filterTable(`${view.column}=${id}`));
  describeLinks(id);
  const isInside = (cycle) => cycle.path.every((node) => view.labels[node] === id);
  cycleList("Cycles inside", data.cycles.filter(isInside), "None was seen often enough to show.");
  cycleList("Cycles with other modules", moduleCycles((cycle) => cycle.path.includes(id)));
}

function drawPanel() {
  const hadFocus = panel.node().contains(document.activeElement);
  panel.selectChildren().remove();
  if (state.module === null && state.node === null) describeWhole();
  else panel.append("button").attr("class", "plain").text("← All modules").on("click", () => choose(null));
  if (state.node !== null) describeNode();
  if (state.module !== null) describeModule();
  panel.node().scrollTop = 0;
  if (hadFocus) panel.select("h3").node().focus({ preventScroll: true });
}

function drawTrace() {
  panel.selectAll(".ring").remove();
  const items = panel.selectAll(".cycles li");
  items.select("button").attr("aria-pressed", (cycle) => cycle === state.cycle);
  const chosen = items.filter((cycle) => cycle === state.cycle);
  if (!chosen.empty()) drawRing(chosen, stopsOf(state.cycle));
}
events.on("change.panel", drawPanel).on("trace.panel", drawTrace);
