// The tables of nodes and of modules. Only one page of rows is ever in the document.
const PAGE = 50;
const text = (value) => String(value ?? "");

// Return the rows in which a query is part of any text, or is column=value. Exact names come first.
function matchesOf(typed, fields, rows) {
  const query = typed.trim().toLowerCase(), lower = (field, row) => text(field.values[row]).toLowerCase();
  const named = fields.find((field) => query.startsWith(`${field.name.toLowerCase()}=`));
  if (named) return rows.filter((row) => lower(named, row) === query.slice(named.name.length + 1));
  if (!query) return rows;
  const searched = fields.filter((field) => field.values.some((value) => typeof value === "string"));
  const found = rows.filter((row) => lower(fields[0], row) === query || searched.some((field) => lower(field, row).includes(query)));
  return d3.sort(found, (row) => lower(fields[0], row) !== query);
}

// A field has a `name` and `values`, and perhaps a way to `draw` its cell.
function pagedTable(box) {
  let fields, order, rows, first, sortedBy;

  function showPage(start) {
    first = start;
    const page = rows.slice(first, first + PAGE), body = box.select("tbody");
    body.selectChildren().remove();
    for (const row of page) {
      const line = body.append("tr");
      for (const { values, draw } of fields) draw ? draw(line.append("td"), row) : line.append("td").text(text(values[row]));
    }
    oneStop(body.selectAll("button"));
    box.select(".found").text(rows.length ? `${whole(first + 1)}–${whole(first + page.length)} of ${whole(rows.length)}` : "Nothing matches.");
    box.select(".previous").property("disabled", first === 0);
    box.select(".next").property("disabled", first + PAGE >= rows.length);
  }

  function filter(typed = box.select("input").property("value")) {
    box.select("input").property("value", typed);
    rows = matchesOf(typed, fields, order);
    showPage(0);
  }

  function sortBy(field) {
    const sign = sortedBy === field ? -1 : 1, collator = new Intl.Collator("en", { numeric: true });
    sortedBy = sign > 0 ? field : null;
    order.sort((one, other) => {
      const [a, b] = [field.values[one], field.values[other]];
      if (a === null || b === null) return (a === null) - (b === null);
      return sign * (typeof a === "string" ? collator.compare(a, b) : a - b);
    });
    filter();
  }

  function fill(columns) {
    [fields, order] = [columns, d3.range(columns[0].values.length)];
    const heads = box.select("thead tr").html("").selectAll("th").data(fields).join("th").classed("number", (field) => field.isNumber);
    oneStop(heads.append("button").text((field) => field.name).on("click", (_, field) => sortBy(field)));
    filter();
  }

  box.select("input").on("input", () => filter());
  box.select(".previous").on("click", () => showPage(first - PAGE));
  box.select(".next").on("click", () => showPage(first + PAGE));
  return { fill, filter };
}

function opening(cell, label, open) {
  return cell.attr("class", "name").append("button").attr("class", "plain").text(label).on("click", () => {
    open();
    goToPanel();
  });
}

function moduleFields(view) {
  const field = (name, key, draw) => ({ name, values: view.modules.map((module) => module[key] ?? null), draw: draw && ((cell, row) => draw(cell, view.modules[row])) });
  const number = (name, key) => ({ ...field(name, key, (cell, module) => cell.attr("class", "number").text(figure(module[key]))), isNumber: true });
  return [
    field("Module", "id", (cell, module) => {
      swatch(cell.attr("class", "kind"), colourOf(view, module.id));
      cell.append("span").text(module.id);
    }),
    field("Name", "name", (cell, module) => opening(cell, module.name, () => choose(module.id))),
    field("Kind", "kind", (cell, module) => cell.attr("class", `kind ${module.kind}`).text(module.kind)),
    number("Nodes", "size"), number(`Share of the ${data.measure}`, "share"),
    number(`Circulating${data.wording.bound && `, ${data.wording.bound.trim()}`}`, "circulating"), number("Expected", "expected"),
    ...("p" in view.modules[0] ? [number("p", "p")] : []),
    ...("makeUp" in view.modules[0] ? [field("Make-up", "makeUp", (cell, module) => cell.attr("class", "name").text(module.makeUp))] : []),
  ];
}

const nodeTable = pagedTable(d3.select("#node-list")), moduleTable = pagedTable(d3.select("#module-list"));
nodeTable.fill([{ ...data.columns[0], draw: (cell, row) => opening(cell, names[row], () => chooseNode(row)) }, ...data.columns.slice(1)]);
events.on("view.table", () => {
  const { modules, count } = state.view;
  moduleTable.fill(moduleFields(state.view));
  d3.select("#modules-left-out").text(modules.length < count ? `The page lacks the ${whole(count - modules.length)} lightest modules; modules.csv and levels.csv have all.` : "");
});
