// What every part of the report shares. Names are always set as text, never as markup.
const data = JSON.parse(document.getElementById("data").textContent);
const column = (name) => data.columns.find((entry) => entry.name === name).values;
const [names, shares, bridges] = data.columns.map((entry) => entry.values);
const GREY = "#9a9a9a";

for (const view of data.views) {
  view.labels = column(view.column);
  view.byId = d3.index(view.modules, (module) => module.id);
}
const moduleOf = (view, id) =>
  view.byId.get(id) ?? { id, name: id === null ? "no module" : "see modules.csv", colour: GREY };
const titleOf = (module) => (module.id === null ? module.name : `${module.id}: ${module.name}`);

const whole = d3.format(",");
const figure = (value) => (value === null ? "–" : Math.abs(value) >= 1000 ? d3.format(",.0f")(value) : d3.format(".3~g")(value));
const percent = (share) => (share > 0 && share < 1e-5 ? "<0.001%" : `${d3.format(share < 0.995 ? ".2~r" : ".0f")(100 * share)}%`);
const counted = (count, thing) => `${whole(count)} ${thing}${count === 1 ? "" : "s"}`;
const shorten = (text, most) => ([...text].length > most ? `${[...text].slice(0, most - 1).join("")}…` : text);
const stepsOf = (path) => path.map((from, k) => [from, path[(k + 1) % path.length]]);
const tint = (colour) => d3.interpolateRgb("white", colour)(0.45);

// The view that is shown, and the module, the node and the cycle that are chosen in it.
const state = { view: data.views[data.main], module: null, node: null, cycle: null };
const events = d3.dispatch("change", "trace");

function choose(module, node = null) {
  Object.assign(state, { module, node, cycle: null });
  events.call("change");
}
const chooseNode = (node) => choose(state.view.labels[node], node);

function trace(cycle) {
  state.cycle = state.cycle === cycle ? null : cycle;
  events.call("trace");
}

// The modules that a cycle passes, in order.
function modulesOn(cycle) {
  return cycle.ofModules ? cycle.path : cycle.path.map((node) => state.view.labels[node]);
}
for (const cycle of data.moduleCycles) cycle.ofModules = true;
