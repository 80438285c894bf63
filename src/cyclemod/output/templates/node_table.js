// Only one page of rows is ever in the document, and names are set as text, never as markup.
const PAGE = 50;
const byId = (id) => document.getElementById(id);
const columns = JSON.parse(byId("node-data").textContent);
const text = (value) => String(value ?? "");
const order = Array.from(columns[0].values.keys());
const searched = columns.filter((column) => column.values.some((v) => typeof v === "string"));
let rows = order, first = 0, sortedBy = null;

function matcher(query) {
  const named = columns.find((column) => query.startsWith(`${column.name.toLowerCase()}=`));
  if (named) {
    const wanted = query.slice(named.name.length + 1);
    return (row) => text(named.values[row]).toLowerCase() === wanted;
  }
  return (row) => searched.some((column) => text(column.values[row]).toLowerCase().includes(query));
}

function search() {
  const query = byId("search").value.trim().toLowerCase();
  const isExact = (row) => columns[0].values[row].toLowerCase() === query;
  rows = order.filter(matcher(query));
  rows = [...rows.filter(isExact), ...rows.filter((row) => !isExact(row))];
  show(0);
}

function sortBy(column) {
  const sign = sortedBy === column ? -1 : 1;
  const collator = new Intl.Collator("en", { numeric: true });
  sortedBy = sign > 0 ? column : null;
  order.sort((one, other) => {
    const [a, b] = [column.values[one], column.values[other]];
    if (a === null || b === null) return (a === null) - (b === null);
    return sign * (typeof a === "string" ? collator.compare(a, b) : a - b);
  });
  search();
}

function show(start) {
  first = start;
  const table = byId("node-table"), page = rows.slice(first, first + PAGE);
  table.replaceChildren();
  const head = table.createTHead().insertRow(), body = table.createTBody();
  for (const column of columns) {
    const button = head.appendChild(document.createElement("th")).appendChild(document.createElement("button"));
    button.textContent = column.name;
    button.onclick = () => sortBy(column);
  }
  for (const row of page) {
    const line = body.insertRow();
    for (const column of columns) line.insertCell().textContent = text(column.values[row]);
  }
  const [from, to, all] = [first + 1, first + page.length, rows.length].map((n) => n.toLocaleString("en"));
  byId("found").textContent = rows.length ? `${from}–${to} of ${all}` : "No node matches.";
  byId("previous").disabled = first === 0;
  byId("next").disabled = first + PAGE >= rows.length;
}

byId("search").oninput = search;
byId("previous").onclick = () => show(first - PAGE);
byId("next").onclick = () => show(first + PAGE);
show(0);
