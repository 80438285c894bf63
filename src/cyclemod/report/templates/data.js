// The report's data, and what is chosen in it.
const data = dataOf("data");
const column = (name) => data.columns.find((entry) => entry.name === name).values;
const [names, shares, bridges] = data.columns.map((entry) => entry.values);
const labelOf = (node) => data.labels[node] ?? names[node];

for (const view of data.views) {
  view.labels = column(view.column);
  view.modules = rowsOf(view.modules);
  view.byId = d3.index(view.modules, (module) => module.id);
}
const colourOf = (view, id) => view.colours[id] ?? GREY;
const moduleOf = (view, id) => view.byId.get(id) ?? { id, name: id === null ? "no module" : "see modules.csv" };
const titleOf = (module) => (module.id === null ? module.name : `${module.id}: ${module.name}`);
const stepsOf = (path) => path.map((from, k) => [from, path[(k + 1) % path.length]]);
const tint = (colour) => d3.interpolateRgb("white", colour)(0.45);

for (const cycle of data.moduleCycles) cycle.ofModules = true;
const allCycles = [...data.cycles, ...data.moduleCycles];

// The view that is shown, and the module, the node and the cycle that are chosen in it.
const state = { view: data.views[data.main], module: null, node: null, cycle: null };
const events = d3.dispatch("view", "change", "trace");

function remember() {
  const view = data.views.indexOf(state.view);
  address.set({
    view: view === data.main ? null : view,
    module: state.node === null ? state.module : null,
    node: names[state.node] ?? null,
    cycle: state.cycle && allCycles.indexOf(state.cycle),
  });
}

function choose(module, node = null) {
  Object.assign(state, { module, node, cycle: null });
  events.call("change");
  remember();
}
const chooseNode = (node) => choose(state.view.labels[node], node);

function trace(cycle) {
  state.cycle = state.cycle === cycle ? null : cycle;
  events.call("trace");
  remember();
}

// A chosen node stays chosen, so that one can follow it from level to level.
function showView(number) {
  state.view = data.views[number];
  events.call("view");
  if (state.node === null) choose(null);
  else chooseNode(state.node);
}

// The modules that a cycle passes, in order.
function modulesOn(cycle) {
  return cycle.ofModules ? cycle.path : cycle.path.map((node) => state.view.labels[node]);
}
