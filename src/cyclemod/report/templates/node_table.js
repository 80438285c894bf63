// The table of nodes. Only one page of rows is ever in the document.
const PAGE = 50;
const text = (value) => String(value ?? "");
const order = d3.range(names.length);
const searched = data.columns.filter((field) => field.values.some((value) => typeof value === "string"));
let rows = order, first = 0, sortedBy = null;

// A query is part of any text, or column=value.
function matcher(query) {
  const named = data.columns.find((field) => query.startsWith(`${field.name.toLowerCase()}=`));
  if (named) {
    const wanted = query.slice(named.name.length + 1);
    return (row) => text(named.values[row]).toLowerCase() === wanted;
  }
  return (row) => searched.some((field) => text(field.values[row]).toLowerCase().includes(query));
}

function filterTable(typed) {
  const query = typed.trim().toLowerCase(), isExact = (row) => names[row].toLowerCase() === query;
  d3.select("#filter").property("value", typed);
  rows = order.filter(matcher(query));
  rows = [...rows.filter(isExact), ...rows.filter((row) => !isExact(row))];
  showPage(0);
}

function sortBy(field) {
  const sign = sortedBy === field ? -1 : 1;
  const collator = new Intl.Collator("en", { numeric: true });
  sortedBy = sign > 0 ? field : null;
  order.sort((one, other) => {
    const [a, b] = [field.values[one], field.values[other]];
    if (a === null || b === null) return (a === null) - (b === null);
    return sign * (typeof a === "string" ? collator.compare(a, b) : a - b);
  });
  filterTable(d3.select("#filter").property("value"));
}

function showPage(start) {
  first = start;
  const page = rows.slice(first, first + PAGE), body = d3.select("#node-table tbody");
  body.selectChildren().remove();
  for (const row of page) {
    const line = body.append("tr");
    line.append("td").append("button").attr("class", "plain").text(names[row]).on("click", () => {
      chooseNode(row);
      goToPanel();
    });
    for (const field of data.columns.slice(1)) line.append("td").text(text(field.values[row]));
  }
  d3.select("#found").text(rows.length ? `${whole(first + 1)}–${whole(first + page.length)} of ${whole(rows.length)}` : "No node matches.");
  d3.select("#previous").property("disabled", first === 0);
  d3.select("#next").property("disabled", first + PAGE >= rows.length);
}

d3.select("#node-table thead tr").selectAll("th").data(data.columns).join("th").append("button").text((field) => field.name).on("click", (_, field) => sortBy(field));
d3.select("#filter").on("input", (event) => filterTable(event.target.value));
d3.select("#previous").on("click", () => showPage(first - PAGE));
d3.select("#next").on("click", () => showPage(first + PAGE));
showPage(0);
