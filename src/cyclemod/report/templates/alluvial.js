// The alluvial diagram, in which a click follows a module or a node. Lengths are in pixels.
{
  const course = dataOf("course-data"), { stages, lanes, nodes, unit } = course;
  const svg = d3.select("#alluvial"), details = d3.select("#followed");
  const rows = rowsOf(course.modules), byTrack = d3.group(rows, (row) => row.track), ribbons = rowsOf(course.ribbons);
  const FONT = 12, HEIGHT = Math.max(26 * lanes.length, 380), FEW = 12;
  const laneOf = (track) => (course.tracks.includes(track) ? course.tracks.indexOf(track) : course.tracks.length);
  const nodeLabel = (node) => nodes.labels[node] ?? nodes.names[node];
  const rowAt = (track, stage) => byTrack.get(track)?.find((row) => row.stage === stage);
  const rowTitle = (row) => (row ? `${row.module}: ${row.name}` : "a module that only the tables list");
  let followed = {};

  // Return a node's track in each stage, or -1, and whether its move there is doubtful.
  function pathOf(node) {
    const path = stages.map(() => ({ track: -1 })), stays = nodes.stays[node];
    for (let k = 0; k < stays.length; k += 3) {
      path.fill({ track: stays[k + 1], doubtful: false }, stays[k]);
      path[stays[k]] = { track: stays[k + 1], doubtful: stays[k + 2] === 1 };
    }
    return path;
  }

  function ribbonOf(path, stage) {
    if (path[stage - 1].track < 0 || path[stage].track < 0) return undefined;
    const [source, target] = [stage - 1, stage].map((k) => laneOf(path[k].track)), doubtful = source !== target && path[stage].doubtful;
    return ribbons.find((own) => own.stage === stage && own.source === source && own.target === target && own.doubtful === doubtful);
  }

  const lengthOf = (texts) => LETTER * FONT * d3.max(texts, widthOf);
  const marginFor = (isAfter) => lengthOf(["", ...course.labels.filter((label) => label.is_after === isAfter).map((label) => label.text)]);
  const left = marginFor(false) + 8, right = marginFor(true) + 40;
  const room = svg.node().parentNode.clientWidth - left - right, step = Math.max(room / (stages.length - 0.8), stages.length > 4 ? 22 : 60);
  const column = Math.min(22, step / 3), xOf = (stage) => left + step * stage, yOf = (share) => 4 + HEIGHT * share;
  const isUpright = lengthOf(stages) > step, width = xOf(stages.length - 1) + column + right, height = yOf(1) + 12 + (isUpright ? lengthOf(stages) : FONT);
  svg.attr("viewBox", [0, 0, width, height]).attr("width", width).attr("height", height).attr("font-size", FONT).attr("font-family", "system-ui, sans-serif");

  function curve({ stage, start, end }, down, isBack) {
    const [x0, x1] = [xOf(stage - 1) + column, xOf(stage)], [y0, y1] = [start, end].map((top) => yOf(top + down)), middle = (x0 + x1) / 2;
    return isBack ? `${x1},${y1}C${middle},${y1} ${middle},${y0} ${x0},${y0}` : `${x0},${y0}C${middle},${y0} ${middle},${y1} ${x1},${y1}`;
  }

  const bands = svg.append("g").attr("class", "ribbons").selectAll("path").data(ribbons).join("path")
    .attr("d", (own) => `M${curve(own, 0)}L${curve(own, own.size * unit, true)}Z`).attr("fill", (own) => own.colour)
    .attr("stroke", (own) => (own.source === own.target ? null : own.colour)).on("click", (_, own) => follow({ track: course.tracks[own.source], ribbon: own }));
  bands.append("title").text((own) => `${counted(own.size, "node")} in ${stages[own.stage]}, from ${lanes[own.source].first} to ${lanes[own.target].last}`);
  const groups = svg.append("g").attr("class", "lanes").selectAll("g").data(d3.range(lanes.length)).join("g")
    .attr("aria-label", (lane) => `Follow ${lanes[lane].first}`)
    .call(onUse, (lane) => follow(lane === followed.lane && !followed.ribbon ? {} : { track: course.tracks[lane], lane })).call(oneStop);
  groups.selectAll("rect").data((lane) => course.sizes.map((sizes, stage) => ({ lane, stage, size: sizes[lane] })).filter((cell) => cell.size)).join("rect")
    .attr("x", (cell) => xOf(cell.stage)).attr("y", (cell) => yOf(course.middles[cell.lane] - (cell.size * unit) / 2))
    .attr("width", column).attr("height", (cell) => HEIGHT * cell.size * unit).attr("fill", (cell) => lanes[cell.lane].colour).attr("stroke", (cell) => lanes[cell.lane].colour)
    .append("title").text((cell) => `${stages[cell.stage]}: ${counted(cell.size, "node")}`);
  groups.selectAll("text").data((lane) => course.labels.filter((label) => label.lane === lane)).join("text").text((label) => label.text)
    .attr("x", (label) => xOf(label.stage) + (label.is_after ? column + 5 : -5)).attr("y", (label) => yOf(course.middles[label.lane]) + 0.35 * FONT)
    .attr("text-anchor", (label) => (label.is_after ? "start" : "end")).attr("stroke", "white").attr("stroke-width", 3).attr("paint-order", "stroke");
  svg.append("g").attr("text-anchor", isUpright ? "end" : "middle").selectAll("text").data(stages).join("text").text((stage) => stage)
    .attr("transform", (_, k) => `translate(${xOf(k) + column / 2},${yOf(1) + 8})${isUpright ? "rotate(-90)" : ""}`).attr("y", isUpright ? 0.35 * FONT : FONT - 2);
  const line = svg.append("path").attr("class", "course").attr("fill", "none").attr("stroke", "black").attr("stroke-width", 2.5).attr("pointer-events", "none");

  function nodeChips(parent, list) {
    unfolding(parent, list, FEW, (place, shown) => place.append("p").attr("class", "chips").selectAll("button").data(shown).join("button")
      .text(nodeLabel).on("click", (_, node) => follow({ node })));
  }

  // Each column is a heading and a function of the row. The first few hold text.
  function drawTable(items, texts, columns) {
    const table = details.append("div").attr("class", "scroll").append("table"), isNumber = (_, k) => k >= texts;
    table.append("tr").selectAll("th").data(Object.keys(columns)).join("th").classed("number", isNumber).text((title) => title);
    for (const item of items) table.append("tr").selectAll("td").data(Object.values(columns)).join("td").classed("number", isNumber).text((cell) => cell(item));
  }

  function describeNode(node, path) {
    details.append("h3").attr("tabindex", -1).text(nodes.names[node]);
    const hasMoved = (k) => k > 0 && path[k].track >= 0 && path[k - 1].track >= 0 && path[k].track !== path[k - 1].track;
    drawTable(d3.range(stages.length), 3, {
      When: (k) => stages[k],
      Module: (k) => (path[k].track < 0 ? "none" : rowTitle(rowAt(path[k].track, k))),
      Change: (k) => (!hasMoved(k) ? "" : path[k].doubtful ? "moved, perhaps by chance" : "moved"),
    });
  }

  function describeModule({ track, ribbon }) {
    const own = d3.sort(byTrack.get(track) ?? [], (row) => row.stage), all = d3.range(nodes.names.length);
    details.append("h3").attr("tabindex", -1).text(own.length ? `Module ${rowTitle(own[0])}` : lanes.at(-1).first);
    if (ribbon) {
      details.append("h4").text(`${counted(ribbon.size, "node")} on this ribbon, into ${lanes[ribbon.target].last} in ${stages[ribbon.stage]}`);
      nodeChips(details, all.filter((node) => ribbonOf(pathOf(node), ribbon.stage) === ribbon));
    }
    if (!own.length) return moduleChips(details, [...byTrack.keys()].filter((other) => !course.tracks.includes(other)));
    drawTable(own, 3, {
      When: (row) => stages[row.stage], Module: rowTitle, Kind: (row) => row.kind ?? "–", Nodes: (row) => whole(row.size),
      Weight: (row) => figure(row.weight), Circulating: (row) => figure(row.circulating), Expected: (row) => figure(row.expected),
    });
    const movers = all.filter((node) => {
      const visited = new Set(nodes.stays[node].filter((value, k) => k % 3 === 1 && value >= 0));
      return visited.size > 1 && visited.has(track);
    });
    details.append("h4").text(movers.length ? "Nodes that joined or left it" : "No node joined or left it for another module.");
    nodeChips(details, movers);
  }

  function moduleChips(parent, tracks) {
    unfolding(parent, tracks, FEW, (place, shown) => place.append("p").attr("class", "chips").selectAll("button").data(shown).join("button")
      .text((track) => `Module ${rowTitle(byTrack.get(track)[0])}`).on("click", (_, track) => follow({ track })));
  }

  function follow(choice) {
    const { node, track, ribbon } = choice, hadFocus = details.node().contains(document.activeElement);
    const lane = ribbon?.source ?? choice.lane ?? (track === undefined ? undefined : laneOf(track)), path = node === undefined ? null : pathOf(node);
    followed = { ...choice, lane };
    const isLit = (own) => (ribbon ? own === ribbon : lane === undefined || own.source === lane || own.target === lane);
    bands.attr("opacity", (own) => own.opacity * (isLit(own) ? 1 : 0.15));
    groups.attr("aria-pressed", (own) => own === lane).attr("font-weight", (own) => (own === lane ? "bold" : null));
    line.attr("d", path && path.map(({ track: here }, stage) => {
      if (here < 0) return "";
      const [into, out] = [stage, stage + 1].map((k) => (k > 0 && k < stages.length ? ribbonOf(path, k) : undefined)), half = (own) => (own.size * unit) / 2;
      const leaving = out ? out.start + half(out) : into ? into.end + half(into) : course.middles[laneOf(here)];
      return `${into ? `M${curve(into, half(into))}` : `M${xOf(stage)},${yOf(leaving)}`}L${xOf(stage) + column},${yOf(leaving)}`;
    }).join(""));
    details.selectChildren().remove();
    if (path) describeNode(node, path);
    else if (lane !== undefined) describeModule(choice);
    if (hadFocus) details.select("h3").node()?.focus({ preventScroll: true });
    if (hadFocus) svg.node().scrollIntoView({ block: "nearest", inline: "start" });
    address.set({ track: track ?? null, follow: nodes.names[node] ?? null });
  }

  function find(event) {
    const query = event.target.value.trim().toLowerCase(), has = (name) => query && name.toLowerCase().includes(query), list = d3.select("#course-matches");
    const found = d3.sort(d3.range(nodes.names.length).filter((node) => has(nodes.names[node])), (node) => nodes.names[node].toLowerCase() !== query);
    const tracks = [...new Set(rows.filter((row) => has(row.name)).map((row) => row.track))];
    list.selectChildren().remove();
    nodeChips(list, found);
    moduleChips(list, tracks);
    if (query && !found.length && !tracks.length) list.append("p").text("No node or module matches.");
    if (event.key === "Enter" && (found.length || tracks.length)) follow(found.length ? { node: found[0] } : { track: tracks[0] });
  }

  function restoreFollowed() {
    const node = nodes.names.indexOf(address.get("follow")), track = Number(address.get("track") ?? NaN);
    follow(node >= 0 ? { node } : byTrack.has(track) ? { track } : {});
    if (node >= 0 || byTrack.has(track)) document.getElementById("course").scrollIntoView();
  }

  d3.select("#course-search").on("input", find).on("keydown", (event) => event.key === "Enter" && find(event));
  d3.select("#course").on("keydown", (event) => event.key === "Escape" && follow({}));
  d3.select("#save-alluvial").on("click", () => saveAsSvg(svg.node(), "alluvial-as-shown.svg"));
  d3.select("#course-note").text([
    course.caption,
    nodes.names.length < course.nodeCount && `The page has ${whole(nodes.names.length)} of the ${whole(course.nodeCount)} nodes, first of all those that move.`,
    rows.length < course.moduleRows && `It has ${whole(rows.length)} of the ${whole(course.moduleRows)} rows of the modules' table.`,
  ].filter(Boolean).join(" "));
  d3.select(window).on("hashchange.course", restoreFollowed);
  restoreFollowed();
}
