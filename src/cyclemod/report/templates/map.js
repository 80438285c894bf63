// The map of the modules, and a small still one for each method.
const map = d3.select("#map").attr("viewBox", [0, 0, data.frame.width, data.frame.height]);
const scene = map.append("g");
const [linkLayer, discLayer, traceLayer, nameLayer] = ["links", "discs", "traced", "names"].map((name) => scene.append("g").attr("class", name));
// The sizes of letters and of a target to tap, in pixels.
const LEAST_FONT = 10, LARGEST_FONT = 14, LEAST_TARGET = 24;
const MOST_GUESTS = 12;
// What is on the map, and the modules that the choice involves; none if nothing is chosen.
let discsOnMap = [], involved = new Set();

// Give a free spot to each wanted module that is too light to have a disc.
function withGuests(view, wanted) {
  const discs = [...view.discs], { width, height } = data.frame;
  const spots = d3.cross(d3.range(8, width - 7, 3), d3.range(3, height - 4, 3));
  for (const id of wanted.filter((id) => !view.discs.some((disc) => disc.id === id)).slice(0, MOST_GUESTS)) {
    const [x, y] = d3.greatest(spots, ([x, y]) => d3.min(discs, (disc) => Math.hypot(disc.x - x, disc.y - y) - disc.r));
    discs.push({ id, x, y, r: 1.25, lines: [shorten(moduleOf(view, id).name, 16)] });
  }
  return discs;
}

function drawMap() {
  const { view, module, cycle } = state;
  const links = view.links.filter(([source, target]) => source === module || target === module);
  const traced = cycle ? modulesOn(cycle).filter((id) => id !== null) : [];
  involved = new Set(cycle ? traced : module === null ? [] : [module, ...links.flatMap((link) => link.slice(0, 2))]);
  const discs = withGuests(view, [...involved]), byId = d3.index(discs, (disc) => disc.id);
  const isDrawn = ([source, target]) => source !== target && byId.has(source) && byId.has(target);
  const shown = cycle ? [] : (module === null ? view.arrows : links).filter(isDrawn);
  drawArrows(linkLayer, linkArrows(shown, byId, d3.max(shown, (link) => link[2])));
  drawArrows(traceLayer, stepsOf(traced).filter(isDrawn).map(([from, to]) => ({ from: byId.get(from), to: byId.get(to), width: 0.5, colour: "#b2182b" })));

  const groups = discLayer.selectAll("g").data(discs, (disc) => disc.id).join((entering) => {
    const group = entering.append("g").attr("tabindex", 0).attr("role", "button");
    for (const name of ["target", "disc"]) group.append("circle").attr("class", name);
    group.append("title");
    return group;
  });
  const toggle = (disc) => choose(disc.id === state.module && state.node === null ? null : disc.id);
  groups
    .attr("aria-label", (disc) => `Module ${titleOf(moduleOf(view, disc.id))}`)
    .attr("aria-pressed", (disc) => disc.id === module)
    .attr("opacity", (disc) => (involved.size && !involved.has(disc.id) ? 0.3 : 1))
    .on("click", (_, disc) => toggle(disc))
    .on("keydown", (event, disc) => {
      if (event.key !== "Enter" && event.key !== " ") return;
      event.preventDefault();
      toggle(disc);
    });
  groups.select("title").text((disc) => titleOf(moduleOf(view, disc.id)));
  styleDiscs(groups.select(".disc"), view);
  discsOnMap = d3.sort(discs, (disc) => (disc.id === module ? 0 : involved.has(disc.id) ? 1 : 2));
  fitToScreen();
  const cut = view.discs.length < view.count ? `The ${view.discs.length} heaviest of ${whole(view.count)} modules are drawn; any other appears when chosen.` : "";
  d3.select("#map-note").text(cut);
}

function fitToScreen() {
  const unitsInPixel = data.frame.width / (map.node().clientWidth || 800) / d3.zoomTransform(map.node()).k;
  const font = Math.max(LEAST_FONT * unitsInPixel, Math.min(data.frame.font, LARGEST_FONT * unitsInPixel));
  drawNames(nameLayer, discsOnMap, font, (id) => !involved.size || involved.has(id));
  // A target is larger than a small disc, but never reaches another.
  const room = (disc) => d3.min(discsOnMap, (other) => (other === disc ? Infinity : Math.hypot(other.x - disc.x, other.y - disc.y) - other.r));
  discLayer.selectAll("g").select(".target").attr("cx", (disc) => disc.x).attr("cy", (disc) => disc.y)
    .attr("r", (disc) => Math.max(disc.r + 0.5, Math.min((LEAST_TARGET / 2) * unitsInPixel, room(disc))));
}

// The wheel and one finger scroll the page, until the map is zoomed in.
const zoom = d3.zoom().scaleExtent([1, 8]).translateExtent([[0, 0], [data.frame.width, data.frame.height]])
  .filter((event) => (event.type === "wheel" ? event.ctrlKey : event.type !== "dblclick" && (event.touches?.length > 1 || d3.zoomTransform(map.node()).k > 1)))
  .on("zoom", ({ transform }) => {
    scene.attr("transform", transform);
    fitToScreen();
  });
map.call(zoom).on("keydown", (event) => {
  const step = { ArrowLeft: [5, 0], ArrowRight: [-5, 0], ArrowUp: [0, 5], ArrowDown: [0, -5] }[event.key];
  if (!step || d3.zoomTransform(map.node()).k === 1) return;
  event.preventDefault();
  map.call(zoom.translateBy, ...step);
});
d3.select("#zoom-in").on("click", () => map.call(zoom.scaleBy, 1.6));
d3.select("#zoom-out").on("click", () => map.call(zoom.scaleBy, 1 / 1.6));
d3.select(window).on("resize", fitToScreen);
events.on("change.map", drawMap).on("trace.map", drawMap);

for (const view of data.views.filter((view, k) => k === data.main || k >= data.levels)) {
  const frame = d3.select("#small-maps").append("figure");
  const svg = frame.append("svg").attr("viewBox", map.attr("viewBox")).attr("role", "img").attr("aria-label", `The modules of ${view.title}`);
  drawArrows(svg.append("g"), linkArrows(view.arrows, d3.index(view.discs, (disc) => disc.id), d3.max(view.arrows, (link) => link[2])));
  styleDiscs(svg.append("g").selectAll("circle").data(view.discs).join("circle"), view);
  frame.append("figcaption").text(`${view.title}: ${counted(view.count, "module")}`);
}
