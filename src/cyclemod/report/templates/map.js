// The map of the modules, and a small still one for each method.
const KEY_HEIGHT = 6, MOST_GUESTS = 12;
// The sizes of letters and of a target to tap, in pixels.
const LEAST_FONT = 10, LARGEST_FONT = 14, LEAST_TARGET = 24;
const map = d3.select("#map").attr("viewBox", [0, 0, data.frame.width, data.frame.height + KEY_HEIGHT]);
const scene = map.append("g");
const [discLayer, linkLayer, traceLayer, dotLayer, nameLayer] = ["discs", "links", "traced", "dots", "names"].map((name) => scene.append("g").attr("class", name));
map.append("rect").attr("y", data.frame.height).attr("width", data.frame.width).attr("height", KEY_HEIGHT).attr("fill", "white");
const keyLayer = map.append("g").attr("class", "keys");
let discsOnMap = [], labelsOnMap = [];

// Give a free spot to each wanted module that is too light to have a disc.
function withGuests(view, wanted, most) {
  const discs = [...view.discs], { width, height } = data.frame;
  const spots = d3.cross(d3.range(8, width - 7, 3), d3.range(3, height - 4, 3), (x, y) => ({ x, y }));
  for (const id of wanted.filter((id) => !view.discs.some((disc) => disc.id === id)).slice(0, most)) {
    const spot = d3.greatest(spots, (spot) => d3.min(discs, (disc) => apart(disc, spot) - disc.r));
    discs.push({ id, ...spot, r: 1.25, lines: moduleOf(view, id).name.match(/.{1,16}/gu)?.slice(0, 3) ?? [] });
  }
  return discs;
}

// Put the nodes of a cycle round the middle of their modules, which they may outgrow.
function dotsOf(path, byId) {
  const dots = new Map(), { width, height } = data.frame;
  for (const [id, nodes] of d3.group(path, (node) => state.view.labels[node])) {
    const disc = byId.get(id), reach = nodes.length === 1 ? 0 : Math.min(Math.max(0.75 * disc.r, 4 + 0.6 * nodes.length), 25);
    const within = (middle, room) => Math.max(reach + 3, Math.min(middle, room - reach - 3));
    nodes.forEach((node, k) => {
      const side = nodes.length === 1 ? Math.PI / 2 : Math.PI - (2 * Math.PI * k) / nodes.length;
      const [x, y] = [within(disc.x, width) + reach * Math.cos(side), within(disc.y, height) + reach * Math.sin(side)];
      dots.set(node, { id, x, y, r: Math.min(0.9, 25 / nodes.length), side, lines: [labelOf(node)] });
    });
  }
  return path.map((node) => dots.get(node));
}

function drawDiscs(discs, isDimmed) {
  const { view, module } = state;
  const groups = discLayer.selectAll("g").data(discs, (disc) => disc.id).join((entering) => {
    const group = entering.append("g");
    for (const name of ["target", "disc"]) group.append("circle").attr("class", name);
    group.append("title");
    return group;
  });
  groups
    .attr("aria-label", (disc) => `Module ${titleOf(moduleOf(view, disc.id))}`)
    .attr("aria-pressed", (disc) => disc.id === module)
    .attr("opacity", (disc) => (isDimmed(disc) ? 0.3 : 1))
    .call(onUse, (disc) => choose(disc.id === state.module && state.node === null ? null : disc.id))
    .call(oneStop, discs.findIndex((disc) => disc.id === module));
  groups.select("title").text((disc) => titleOf(moduleOf(view, disc.id)));
  styleDiscs(groups.select(".disc"), view).attr("stroke-width", (disc) => (disc.id === module ? 0.7 : 0.28));
}

function drawMap() {
  const { view, module, cycle } = state;
  const links = view.links.filter(([source, target]) => source === module || target === module);
  const involved = new Set(cycle ? modulesOn(cycle) : module === null ? [] : [module, ...links.flatMap((link) => link.slice(0, 2))]);
  const discs = withGuests(view, [...involved], cycle ? Infinity : MOST_GUESTS), byId = d3.index(discs, (disc) => disc.id);
  const shown = cycle ? [] : (module === null ? view.arrows : links).filter(([source, target]) => byId.has(source) && byId.has(target));
  const dots = cycle && !cycle.ofModules ? dotsOf(cycle.path, byId) : [], stops = cycle?.ofModules ? cycle.path.map((id) => byId.get(id)) : dots;
  const isDimmed = (disc) => involved.size > 0 && !involved.has(disc.id);
  drawDiscs(discs, isDimmed);
  drawLinks(linkLayer, view, shown, discs);
  drawArrows(traceLayer, stepsOf(stops).map(([from, to]) => ({ from, to, width: Math.min(0.4, from.r / 2), colour: TRACED })), dots.length ? null : discs);
  placeDiscs(dotLayer.attr("stroke", TRACED).attr("stroke-width", 0.2).selectAll("circle").data(dots).join("circle")).attr("fill", (dot) => colourOf(view, dot.id));
  discsOnMap = discs;
  labelsOnMap = [...dots, ...d3.sort(discs, (disc) => (disc.id === module ? 0 : isDimmed(disc) ? 2 : 1))
    .filter((disc) => isDimmed(disc) || !dots.length).map((disc) => ({ ...disc, number: disc.id, lines: isDimmed(disc) ? [] : disc.lines }))];
  fitToScreen();
  d3.select("#map-note").text([
    view.discs.length < view.count && `The ${view.discs.length} heaviest of ${whole(view.count)} modules are drawn; any other appears when chosen.`,
    !cycle && module === null && shown.length < view.linkCount && `The arrows are ${shown.length} of ${whole(view.linkCount)} links; choose a module for its own.`,
    !cycle && shown.length < links.length && `Only ${shown.length} of its links are drawn; the panel lists the others.`,
  ].filter(Boolean).join(" "));
}

function fitToScreen() {
  const unitsInPixel = data.frame.width / (map.node().getBoundingClientRect().width || 800), zoomed = d3.zoomTransform(map.node()).k;
  const fontAt = (units) => Math.max(LEAST_FONT * units, Math.min(data.frame.font, LARGEST_FONT * units));
  drawNames(nameLayer, labelsOnMap, fontAt(unitsInPixel / zoomed));
  // An enlarged disc would not fit into the key.
  drawKeys(keyLayer, state.view.keys.filter((key) => zoomed === 1 || !key.radius), data.frame.height + KEY_HEIGHT / 2, Math.min(fontAt(unitsInPixel), 2.4), zoomed);
  // A target is larger than a small disc, but never reaches another.
  const room = (disc) => d3.min(discsOnMap, (other) => (other === disc ? Infinity : apart(other, disc) - other.r));
  placeDiscs(discLayer.selectAll("g").select(".target"))
    .attr("r", (disc) => Math.max(disc.r + 0.5, Math.min((LEAST_TARGET * unitsInPixel) / zoomed / 2, room(disc))));
}

// The wheel and one finger scroll the page, until the map is zoomed in.
const extent = [[0, 0], [data.frame.width, data.frame.height]];
const zoom = d3.zoom().scaleExtent([1, 8]).extent(extent).translateExtent(extent)
  .filter((event) => (event.type === "wheel" ? event.ctrlKey : event.type !== "dblclick" && (event.touches?.length > 1 || d3.zoomTransform(map.node()).k > 1)))
  .on("zoom", ({ transform }) => {
    scene.attr("transform", transform);
    fitToScreen();
  });
map.call(zoom).on("keydown", (event) => {
  const step = { ArrowLeft: [5, 0], ArrowRight: [-5, 0], ArrowUp: [0, 5], ArrowDown: [0, -5] }[event.key];
  if (!step || !event.shiftKey) return;
  event.preventDefault();
  map.call(zoom.translateBy, ...step);
});
d3.select("#zoom-in").on("click", () => map.call(zoom.scaleBy, 1.6));
d3.select("#zoom-out").on("click", () => map.call(zoom.scaleBy, 1 / 1.6));
d3.select("#save-map").on("click", () => saveAsSvg(map.node(), "map.svg"));
d3.select(window).on("resize.map", fitToScreen);
events.on("change.map", drawMap).on("trace.map", () => {
  map.call(zoom.transform, d3.zoomIdentity); // Else the cycle might lie outside of what is shown.
  drawMap();
});

for (const view of data.views.filter((view, k) => k === data.main || k >= data.levels)) {
  const frame = d3.select("#small-maps").append("figure");
  const svg = frame.append("svg").attr("viewBox", extent.flat()).attr("role", "img").attr("aria-label", `The modules of ${view.title}`);
  styleDiscs(svg.append("g").selectAll("circle").data(view.discs).join("circle"), view);
  drawLinks(svg.append("g"), view, view.arrows, view.discs);
  frame.append("figcaption").text(`${view.title}: ${counted(view.count, "module")}`);
}
