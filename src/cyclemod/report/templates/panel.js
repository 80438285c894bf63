// The panel beside the map: the whole network, or the chosen module and node.
const panel = d3.select("#panel");
const FEW = { nodes: 12, bridges: 8, cycles: 5, links: 8, stops: 6 };
const isMain = () => state.view === data.views[data.main];
const remark = (text) => panel.append("p").attr("class", "note").text(text);

function nodeButtons(parent, nodes, addition = () => "") {
  const list = parent.append("p").attr("class", "chips");
  for (const node of nodes) {
    const button = list.append("button").attr("title", names[node]).on("click", () => chooseNode(node));
    swatch(button, colourOf(state.view, state.view.labels[node]));
    button.append("span").text(labelOf(node));
    button.append("small").text(addition(node));
  }
}

function moduleButton(parent, id) {
  const button = parent.append("button").attr("class", "plain").on("click", () => choose(id));
  swatch(button, colourOf(state.view, id));
  button.append("span").text(titleOf(moduleOf(state.view, id)));
  return button;
}

function stopsOf(cycle) {
  return modulesOn(cycle).map((id, k) => ({
    colour: colourOf(state.view, id),
    name: cycle.ofModules ? titleOf(moduleOf(state.view, id)) : labelOf(cycle.path[k]),
  }));
}

// Of the cycles that were `found`, the page has these, and `file` has more.
function cycleList(title, cycles, found, file) {
  panel.append("h4").text(title);
  const few = Math.max(FEW.cycles, cycles.indexOf(state.cycle) + 1);
  unfolding(panel, cycles, few, (place, shown) => {
    const items = place.append("ul").attr("class", "cycles").selectAll("li").data(shown).join("li");
    items.append("button").attr("class", "plain").attr("aria-pressed", (cycle) => cycle === state.cycle).on("click", (_, cycle) => trace(cycle)).text((cycle) => {
      const stops = stopsOf(cycle).map((stop) => stop.name);
      return stops.length > FEW.stops ? `${stops.slice(0, FEW.stops - 1).join(" → ")} → … (${stops.length} steps)` : [...stops, stops[0]].join(" → ");
    });
    items.append("small").text((cycle) => ` weight ${figure(cycle.weight)}, net ${figure(cycle.net)}`);
  });
  if (!found) remark("None was found.");
  else if (found > cycles.length) remark(`The page leaves out ${whole(found - cycles.length)} of the ${whole(found)} found; see ${file}.`);
}

// Round trips come before shuttles, which the links show already.
function moduleCycleList(title, isWanted, found) {
  if (isMain() && found) cycleList(title, d3.sort(data.moduleCycles.filter(isWanted), (cycle) => cycle.path.length === 2), found, "module_cycles.csv");
}

function describeWhole() {
  const { view } = state;
  panel.append("h3").attr("tabindex", -1).text(`${view.title}: ${counted(view.count, "module")}`);
  remark("Choose a module for its nodes, links and cycles, or a cycle to trace it. The arrow keys move within a list.");
  const leading = d3.range(names.length).filter((node) => bridges[node] > 0).sort((a, b) => bridges[b] - bridges[a]);
  if (leading.length && isMain()) {
    panel.append("h4").text(`Bridges, by their share of the ${data.measure} between modules`);
    unfolding(panel, leading, FEW.bridges, (place, nodes) => nodeButtons(place, nodes, (node) => ` ${percent(bridges[node])}`));
  }
  moduleCycleList("Cycles between modules", () => true, data.found.moduleCycles);
  cycleList("Cycles of nodes", data.cycles, data.found.cycles, "cycles.csv");
}

function describeNode() {
  const { node } = state;
  panel.append("h3").attr("tabindex", -1).text(names[node]);
  const facts = data.columns.slice(1).filter((field) => field.values[node] !== null && field.values[node] !== "");
  remark(facts.map((field) => `${field.name} ${field.values[node]}`).join(" · "));
  cycleList("Cycles through this node", data.cycles.filter((cycle) => cycle.path.includes(node)), data.found.throughNode[node], "cycles.csv");
}

function describeLinks(module) {
  const partners = new Map();
  for (const [source, target, share, back] of state.view.links) {
    if (source === module.id) partners.set(target, [share, back]);
    if (target === module.id) partners.set(source, [back, share]);
  }
  panel.append("h4").text(`Links, as shares of the ${data.measure}`);
  if (module.partners === 0) return remark("No edge joins it to another module.");
  unfolding(panel, d3.sort(partners, ([, both]) => -d3.sum(both)), FEW.links, (place, shown) => {
    const table = place.append("table");
    table.append("tr").selectAll("th").data(["With", "Out", "In"]).join("th").classed("number", (_, k) => k).text((text) => text);
    for (const [other, both] of shown) {
      const row = table.append("tr");
      moduleButton(row.append("td"), other);
      for (const share of both) row.append("td").attr("class", "number").text(percent(share));
    }
  });
  if (partners.size < module.partners) remark(`The page leaves out its light links with ${counted(module.partners - partners.size, "more module")}${isMain() ? "; see links.csv" : ""}.`);
}

function describeModule() {
  const { view, module: id } = state, module = moduleOf(view, id);
  const heading = panel.append("h3").attr("tabindex", -1);
  swatch(heading, colourOf(view, id));
  heading.append("span").text(`Module ${titleOf(module)}`);
  if (!module.kind) return;
  const facts = panel.append("p");
  facts.append("b").attr("class", module.kind).text(module.kind);
  facts.append("span").text([
    "", counted(module.size, "node"), `${percent(module.share)} of the ${data.measure}`,
    ...(module.p == null ? [] : [`p = ${figure(module.p)}`]),
  ].join(" · "));
  if (module.circulating != null) {
    const { bound, chance } = data.wording;
    const against = module.expected == null ? "" : `, against ${percent(module.expected)} ${chance}`;
    panel.append("p").text(`Of the weight inside it, ${module.circulating ? bound : ""}${percent(module.circulating)} comes back there${against}.`);
  }
  if (module.makeUp) panel.append("p").text(`Make-up: ${module.makeUp}.`);
  panel.append("h4").text("Leading nodes");
  nodeButtons(panel, d3.range(names.length).filter((node) => view.labels[node] === id).slice(0, FEW.nodes));
  oneStop(panel.selectAll(":scope > .chips button"));
  panel.append("p").append("a").attr("href", "#nodes").text("List all its nodes").on("click", () => nodeTable.filter(`${view.column}=${id}`));
  describeLinks(module);
  const isInside = (cycle) => cycle.path.every((node) => view.labels[node] === id);
  cycleList("Cycles inside", data.cycles.filter(isInside), module.cycles, "cycles.csv");
  moduleCycleList("Cycles with other modules", (cycle) => cycle.path.includes(id), data.found.throughModule[id]);
}

function drawPanel() {
  const hadFocus = panel.node().contains(document.activeElement);
  panel.selectChildren().remove();
  if (state.module === null && state.node === null) describeWhole();
  else panel.append("button").attr("class", "plain").text("← All modules").on("click", () => choose(null));
  if (state.node !== null) describeNode();
  if (state.module !== null) describeModule();
  panel.node().scrollTop = 0;
  if (hadFocus) goToPanel();
}

function drawTrace() {
  const chosen = () => panel.selectAll(".cycles li").filter((cycle) => cycle === state.cycle);
  if (state.cycle && chosen().empty()) drawPanel(); // The address named one that is folded away.
  panel.selectAll(".ring").remove();
  panel.selectAll(".cycles li").select("button").attr("aria-pressed", (cycle) => cycle === state.cycle);
  if (chosen().empty()) return;
  drawRing(chosen(), stopsOf(state.cycle));
  chosen().node().scrollIntoView({ block: "nearest" });
  const { top, bottom } = map.node().getBoundingClientRect();
  if (top < -1 || bottom > innerHeight) map.node().scrollIntoView({ block: "nearest" });
}
events.on("change.panel", drawPanel).on("trace.panel", drawTrace);
