// The search, the choice of a level or a method, and what the address asks for.
const MOST_MATCHES = 8;
const searchBox = d3.select("#search"), matchList = d3.select("#matches"), viewChoices = d3.selectAll("select.view");

function offerAll(found, thing, target, table, query) {
  if (found.length <= MOST_MATCHES) return;
  matchList.append("a").attr("href", target).text(`All ${counted(found.length, thing)}`).on("click", () => table.filter(query));
}

function search() {
  const query = searchBox.property("value").trim(), { view } = state;
  matchList.selectChildren().remove();
  if (!query) return { nodes: [], modules: [] };
  const nodes = matchesOf(query, data.columns, d3.range(names.length));
  const modules = matchesOf(query, moduleFields(view), d3.range(view.modules.length)).map((row) => view.modules[row].id);
  if (nodes.length) nodeButtons(matchList, nodes.slice(0, MOST_MATCHES));
  offerAll(nodes, "node", "#nodes", nodeTable, query);
  const chips = matchList.append("p").attr("class", "chips");
  for (const id of modules.slice(0, MOST_MATCHES)) moduleButton(chips, id).attr("class", null);
  offerAll(modules, "module", "#modules", moduleTable, query);
  oneStop(matchList.selectAll("button"));
  if (!nodes.length && !modules.length) chips.text("No node or module matches.");
  return { nodes, modules };
}

searchBox.on("input", () => {
  const { nodes } = search();
  if (nodes.length === 1 || names[nodes[0]]?.toLowerCase() === searchBox.property("value").trim().toLowerCase()) chooseNode(nodes[0]);
}).on("keydown", (event) => {
  if (event.key !== "Enter") return;
  const { nodes, modules } = search();
  if (nodes.length) chooseNode(nodes[0]);
  else if (modules.length) choose(modules[0]);
});

viewChoices.on("change", (event) => showView(Number(event.target.value)));
for (const [label, numbers] of [["Levels, from coarse to fine", d3.range(data.levels)], ["Other methods", d3.range(data.levels, data.views.length)]]) {
  if (!numbers.length) continue;
  viewChoices.append("optgroup").attr("label", label).selectAll("option").data(numbers).join("option")
    .attr("value", (k) => k).text((k) => `${data.views[k].title}: ${counted(data.views[k].count, "module")}`);
}
events.on("view.controls", () => {
  viewChoices.property("value", data.views.indexOf(state.view));
  search();
});

function goToPanel() {
  document.getElementById("explore").scrollIntoView();
  panel.select("h3").node().focus({ preventScroll: true });
}

// Return whether the address chose anything.
function restore() {
  const [view, module, node, cycle] = ["view", "module", "node", "cycle"].map(address.get);
  const numberIn = (text, count) => (/^\d+$/.test(text) && Number(text) < count ? Number(text) : null);
  state.node = names.includes(node) ? names.indexOf(node) : null;
  showView(numberIn(view, data.views.length) ?? data.main);
  if (state.node === null) choose(numberIn(module, state.view.count));
  const traced = allCycles[numberIn(cycle, allCycles.length)];
  if (traced && (!traced.ofModules || isMain())) trace(traced);
  return [view, module, node, cycle].some((text) => text !== null);
}

d3.select("#explorer").on("keydown", (event) => event.key === "Escape" && choose(null));
d3.select("#to-cycles").on("click", () => {
  goToPanel();
  panel.select('.cycles [tabindex="0"]').node()?.focus();
});
d3.select(window).on("hashchange.map", () => restore() && goToPanel());
if (restore()) goToPanel();
