// Shapes, as the figures for print have them.
const BEND = 0.12, THINNEST = 0.08, THICKEST = 1.1, LETTER = 0.58, LINE = 1.2;
const RIMS = { "one-way": "0.9 0.45", undecided: "0.25 0.35" };

// Return the shaft and the head of a bent arrow from one disc to another.
function arrow(from, to, width) {
  const bent = (a, b) => [(a[0] + b[0]) / 2 - BEND * (b[1] - a[1]), (a[1] + b[1]) / 2 + BEND * (b[0] - a[0])];
  const bend = bent([from.x, from.y], [to.x, to.y]);
  const at = (disc, along, aside = 0) => {
    const angle = Math.atan2(bend[1] - disc.y, bend[0] - disc.x), far = disc.r + 0.3 + along;
    return [disc.x + far * Math.cos(angle) - aside * Math.sin(angle), disc.y + far * Math.sin(angle) + aside * Math.cos(angle)];
  };
  const [tail, tip] = [at(from, 0), at(to, 0)];
  const head = Math.min(0.7 + 2 * width, 0.7 * Math.hypot(tip[0] - tail[0], tip[1] - tail[1]));
  const neck = at(to, 0.95 * head);
  return [`M${tail}Q${bent(tail, neck)} ${neck}`, `M${tip}L${at(to, head, 0.3 + width)}L${at(to, head, -0.3 - width)}Z`];
}

// Each arrow has `from`, `to`, `width` and `colour`.
function drawArrows(layer, arrows) {
  layer.selectChildren().remove();
  for (const link of arrows) {
    const [shaft, head] = arrow(link.from, link.to, link.width);
    const group = layer.append("g").attr("opacity", link.opacity ?? 1);
    group.append("path").attr("d", shaft).attr("fill", "none").attr("stroke", link.colour).attr("stroke-width", link.width);
    group.append("path").attr("d", head).attr("fill", link.colour);
  }
}

function linkArrows(links, discs, heaviest) {
  return links.map(([source, target, share]) => ({
    from: discs.get(source),
    to: discs.get(target),
    width: Math.max((THICKEST * share) / heaviest, THINNEST),
    colour: "#4d4d4d",
    opacity: 0.4 + 0.45 * Math.sqrt(share / heaviest),
  }));
}

function styleDiscs(circles, view) {
  circles
    .attr("cx", (disc) => disc.x).attr("cy", (disc) => disc.y).attr("r", (disc) => disc.r)
    .attr("fill", (disc) => tint(moduleOf(view, disc.id).colour))
    .attr("stroke", (disc) => moduleOf(view, disc.id).colour)
    .attr("stroke-width", 0.28)
    .attr("stroke-dasharray", (disc) => RIMS[moduleOf(view, disc.id).kind] ?? null);
}

// Write numbers and names in this order of discs, leaving out any that would cover an earlier one.
function drawNames(layer, discs, font, isNamed) {
  const taken = [];
  function write(lines, x, y, isBacked) {
    const halfWidth = (LETTER * font * d3.max(lines, (line) => line.length)) / 2, halfHeight = (LINE * font * lines.length) / 2;
    x = Math.max(halfWidth, Math.min(x, data.frame.width - halfWidth));
    y = Math.min(y, data.frame.height - halfHeight);
    const covers = (box) => Math.abs(box.x - x) < box.halfWidth + halfWidth && Math.abs(box.y - y) < 0.95 * (box.halfHeight + halfHeight);
    if (taken.some(covers)) return;
    taken.push({ x, y, halfWidth, halfHeight });
    layer.append("text").classed("backed", isBacked).attr("font-size", font).attr("stroke-width", font / 4)
      .selectAll("tspan").data(lines).join("tspan")
      .attr("x", x).attr("y", (_, k) => y - halfHeight + (k + 0.5) * LINE * font).text((line) => line);
  }
  layer.selectChildren().remove();
  for (const { id, x, y, r, lines } of discs) {
    const fits = Math.hypot(LETTER * d3.max(lines, (line) => line.length), LINE * (lines.length + 1)) * font < 1.9 * r;
    if (!isNamed(id)) write([String(id)], x, y, false);
    else if (fits) write([String(id), ...lines], x, y, false);
    else {
      write([String(id)], x, y, false);
      write(lines, x, y + Math.max(r, 0.6 * font) + (0.15 + (LINE * lines.length) / 2) * font, true);
    }
  }
}

// A cycle as a ring of `stops`, each with a `name` and a `colour`.
function drawRing(parent, stops) {
  const NAMED = 14, DRAWN = 60, RADIUS = Math.min(7 + 1.2 * stops.length, 17);
  const every = Math.ceil(stops.length / DRAWN), shown = stops.filter((_, k) => k % every === 0);
  const svg = parent.append("svg").attr("class", "ring").attr("role", "img")
    .attr("aria-label", `A cycle of ${stops.length} steps`).attr("viewBox", [-40, -RADIUS - 6, 80, 2 * RADIUS + 12]);
  const discs = shown.map((stop, k) => {
    const angle = Math.PI + (-2 * Math.PI * k) / shown.length;
    return { ...stop, x: RADIUS * Math.cos(angle), y: RADIUS * Math.sin(angle), r: Math.min(1.8, 12 / shown.length) };
  });
  drawArrows(svg.append("g"), stepsOf(discs).map(([from, to]) => ({ from, to, width: shown.length > NAMED ? 0.15 : 0.35, colour: "#333" })));
  svg.append("g").selectAll("circle").data(discs).join("circle")
    .attr("cx", (disc) => disc.x).attr("cy", (disc) => disc.y).attr("r", (disc) => disc.r).attr("fill", (disc) => disc.colour);
  const outward = 1 + 3.4 / RADIUS;
  svg.append("g").selectAll("text").data(discs.filter((_, k) => k % Math.ceil(discs.length / NAMED) === 0)).join("text")
    .attr("x", (disc) => outward * disc.x).attr("y", (disc) => outward * disc.y).attr("font-size", 2.6)
    .style("text-anchor", (disc) => (Math.abs(disc.x) < 1 ? "middle" : disc.x < 0 ? "end" : "start"))
    .text((disc) => shorten(disc.name, 15));
}
