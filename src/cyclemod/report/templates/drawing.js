// Shapes, as the figures for print have them. Their looks are attributes, so a saved map keeps them.
const RIMS = { "one-way": "0.9 0.45", undecided: "0.25 0.35" };
const apart = (one, other) => Math.hypot(one.x - other.x, one.y - other.y);
const pullOf = (from, to, bend) => ({ x: (from.x + to.x) / 2 - bend * (to.y - from.y), y: (from.y + to.y) / 2 + bend * (to.x - from.x) });

// Return the slightest bend with which an arrow clears the other discs and the frame.
function bendAround(from, to, discs) {
  const { width, height } = data.frame, others = discs.filter((disc) => disc !== from && disc !== to);
  return d3.least(data.arrow.bends, (bend) => {
    const pull = pullOf(from, to, bend);
    return 0.3 * Math.abs(bend) + 0.1 * (bend < 0) + d3.sum(d3.range(21), (k) => {
      const t = k / 20, [x, y] = ["x", "y"].map((axis) => (1 - t) ** 2 * from[axis] + 2 * t * (1 - t) * pull[axis] + t ** 2 * to[axis]);
      return -Math.min(0, x, y, width - x, height - y) + d3.sum(others, (disc) => Math.max(0, disc.r + 0.6 - apart(disc, { x, y })));
    });
  });
}

// Return the shaft and the head of a bent arrow from one disc to another.
function arrow(from, to, width, bend) {
  const pull = pullOf(from, to, bend);
  const at = (disc, along, aside = 0) => {
    const angle = Math.atan2(pull.y - disc.y, pull.x - disc.x), far = disc.r + 0.2 + along;
    return [disc.x + far * Math.cos(angle) - aside * Math.sin(angle), disc.y + far * Math.sin(angle) + aside * Math.cos(angle)];
  };
  const [tail, tip] = [at(from, 0), at(to, 0)];
  const head = Math.min(0.9 + 2 * width, 0.7 * Math.hypot(tip[0] - tail[0], tip[1] - tail[1]));
  const isShort = apart(pull, to) < Math.max(from.r, to.r) + head;
  const shaft = `M${tail}${isShort ? "L" : `Q${pull.x},${pull.y} `}${at(to, 0.95 * head)}`;
  return [shaft, `M${tip}L${at(to, head, 0.35 + width)}L${at(to, head, -0.35 - width)}Z`];
}

// Each arrow has `from`, `to`, `width` and `colour`. They go round the discs, if any are given.
function drawArrows(layer, arrows, discs) {
  layer.attr("pointer-events", "none").selectChildren().remove();
  for (const { from, to, width, colour, opacity } of arrows) {
    const [shaft, head] = arrow(from, to, width, discs ? bendAround(from, to, discs) : data.arrow.bends[0]);
    const group = layer.append("g").attr("opacity", opacity ?? 1);
    group.append("path").attr("d", shaft).attr("fill", "none").attr("stroke", colour).attr("stroke-width", width);
    group.append("path").attr("d", head).attr("fill", colour);
  }
}

function drawLinks(layer, view, links, discs) {
  const byId = d3.index(discs, (disc) => disc.id);
  drawArrows(layer, links.map(([source, target, share]) => {
    const width = Math.max(share * view.widthPerShare, data.arrow.thinnest);
    return { from: byId.get(source), to: byId.get(target), width, colour: "#4d4d4d", opacity: 0.5 + 0.33 * Math.sqrt(width) };
  }), discs);
}

const placeDiscs = (circles) => circles.attr("cx", (disc) => disc.x).attr("cy", (disc) => disc.y).attr("r", (disc) => disc.r);

function styleDiscs(circles, view) {
  return placeDiscs(circles)
    .attr("fill", (disc) => tint(colourOf(view, disc.id)))
    .attr("stroke", (disc) => colourOf(view, disc.id))
    .attr("stroke-width", 0.28)
    .attr("stroke-dasharray", (disc) => RIMS[moduleOf(view, disc.id).kind] ?? null);
}

const styleText = (layer) => layer.attr("font-family", "system-ui, sans-serif").attr("fill", "#222").attr("pointer-events", "none");

// Write these labels in their order, leaving out any that would cover an earlier one.
// A label has `lines` and a disc, and perhaps a `number` for its middle and a `side` to stand on.
function drawNames(layer, labels, font) {
  const taken = [], halves = (lines) => [(LETTER * font * d3.max(lines, widthOf)) / 2, (LINE * font * lines.length) / 2];
  function write(lines, x, y, isBacked) {
    const [halfWidth, halfHeight] = halves(lines);
    x = Math.max(halfWidth, Math.min(x, data.frame.width - halfWidth));
    y = Math.max(halfHeight, Math.min(y, data.frame.height - halfHeight));
    const covers = (box) => Math.abs(box.x - x) < box.halfWidth + halfWidth && Math.abs(box.y - y) < 1.08 * (box.halfHeight + halfHeight);
    if (taken.some(covers)) return;
    taken.push({ x, y, halfWidth, halfHeight });
    layer.append("text").attr("stroke", isBacked ? "white" : null).selectAll("tspan").data(lines).join("tspan")
      .attr("x", x).attr("y", (_, k) => y - halfHeight + ((k + 0.5) * LINE + 0.35) * font).text((line) => line);
  }
  styleText(layer).attr("text-anchor", "middle").attr("font-size", font)
    .attr("stroke-width", font / 4).attr("stroke-linejoin", "round").attr("paint-order", "stroke").selectChildren().remove();
  for (const { number, x, y, r, lines, side = Math.PI / 2 } of labels) {
    const inside = number === undefined ? [] : [String(number)], fits = Math.hypot(...halves([...inside, ...lines])) < 0.95 * r;
    if (inside.length) write(fits ? [...inside, ...lines] : inside, x, y, false);
    if (fits || !lines.length) continue;
    const [halfWidth, halfHeight] = halves(lines), far = Math.max(r, 0.6 * font) + 0.15 * font;
    write(lines, x + (far + halfWidth) * Math.cos(side), y + (far + halfHeight) * Math.sin(side), true);
  }
}

// The scales of the discs and of the arrows, in a row about the height `y`.
function drawKeys(layer, keys, y, font, zoomed) {
  const sampleOf = (key) => 2 * zoomed * key.radius || 4, lengthOf = (key) => sampleOf(key) + font * (LETTER * key.text.length + 1);
  styleText(layer).attr("font-size", font).selectChildren().remove();
  let x = (data.frame.width - d3.sum(keys, lengthOf)) / 2;
  for (const key of keys) {
    if (key.radius) layer.append("circle").attr("cx", x + sampleOf(key) / 2).attr("cy", y).attr("r", sampleOf(key) / 2).attr("fill", "#ddd");
    else layer.append("path").attr("d", `M${x},${y}h4`).attr("stroke", "#555").attr("stroke-width", zoomed * key.width);
    layer.append("text").attr("x", x + sampleOf(key) + 0.5).attr("y", y + 0.35 * font).text(key.text);
    x += lengthOf(key);
  }
}

// A cycle as a ring of `stops`, each with a `name` and a `colour`.
function drawRing(parent, stops) {
  const NAMED = 14, DRAWN = 60, RADIUS = Math.min(7 + 1.2 * stops.length, 17), FONT = 3;
  const every = Math.ceil(stops.length / DRAWN), shown = stops.filter((_, k) => k % every === 0);
  const half = Math.max(42, RADIUS + 4 + LETTER * FONT * d3.max(shown, (stop) => widthOf(stop.name)));
  const svg = parent.append("svg").attr("class", "ring").attr("role", "img")
    .attr("aria-label", `A cycle of ${stops.length} steps`).attr("viewBox", [-half, -RADIUS - 6, 2 * half, 2 * RADIUS + 12]);
  const discs = shown.map((stop, k) => {
    const angle = Math.PI + (-2 * Math.PI * k) / shown.length;
    return { ...stop, x: RADIUS * Math.cos(angle), y: RADIUS * Math.sin(angle), r: Math.min(1.8, 12 / shown.length) };
  });
  drawArrows(svg.append("g"), stepsOf(discs).map(([from, to]) => ({ from, to, width: shown.length > NAMED ? 0.15 : 0.35, colour: "#333" })));
  placeDiscs(svg.append("g").selectAll("circle").data(discs).join("circle")).attr("fill", (disc) => disc.colour);
  const outward = 1 + 3.4 / RADIUS;
  styleText(svg.append("g")).selectAll("text").data(discs.filter((_, k) => k % Math.ceil(discs.length / NAMED) === 0)).join("text")
    .attr("x", (disc) => outward * disc.x).attr("y", (disc) => outward * disc.y + 0.35 * FONT).attr("font-size", FONT)
    .attr("text-anchor", (disc) => (Math.abs(disc.x) < 1 ? "middle" : disc.x < 0 ? "end" : "start")).text((disc) => disc.name);
}
