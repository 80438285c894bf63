// The search, the choice of a level or a method, and the other ways to choose a module.
const MOST_MATCHES = 8;
const searchBox = d3.select("#search"), matchList = d3.select("#matches");

function matchesOf(query) {
  const exact = [], others = [], isFound = matcher(query);
  for (const node of names.keys()) {
    if (names[node].toLowerCase() === query) exact.push(node);
    else if (isFound(node)) others.push(node);
  }
  return [...exact, ...others];
}

function search() {
  const query = searchBox.property("value").trim().toLowerCase(), found = query ? matchesOf(query) : [];
  matchList.selectChildren().remove();
  if (query) nodeButtons(matchList, found.slice(0, MOST_MATCHES));
  if (query && !found.length) matchList.append("p").text("No node matches.");
  if (found.length > MOST_MATCHES) {
    matchList.select("p").append("a").attr("href", "#nodes").text(`All ${whole(found.length)} matches`).on("click", () => filterTable(query));
  }
  return found;
}

searchBox.on("input", () => {
  const found = search();
  if (found.length === 1 || names[found[0]]?.toLowerCase() === searchBox.property("value").trim().toLowerCase()) chooseNode(found[0]);
}).on("keydown", (event) => {
  const found = event.key === "Enter" ? search() : [];
  if (found.length) chooseNode(found[0]);
});

const viewChoice = d3.select("#view").on("change", (event) => showView(Number(event.target.value)));
for (const [label, numbers] of [["Levels, from coarse to fine", d3.range(data.levels)], ["Other methods", d3.range(data.levels, data.views.length)]]) {
  if (!numbers.length) continue;
  viewChoice.append("optgroup").attr("label", label).selectAll("option").data(numbers).join("option")
    .attr("value", (k) => k).text((k) => `${data.views[k].title}: ${counted(data.views[k].count, "module")}`);
}

// A chosen node stays chosen, so that one can follow it from level to level.
function showView(number) {
  state.view = data.views[number];
  viewChoice.property("value", number);
  search();
  if (state.node === null) choose(null);
  else chooseNode(state.node);
}

function goToPanel() {
  document.getElementById("explore").scrollIntoView();
  panel.select("h3").node().focus({ preventScroll: true });
}

d3.selectAll("[data-module]").on("click", function () {
  state.node = null;
  showView(data.main);
  choose(Number(this.dataset.module));
  goToPanel();
});
d3.select("#explorer").on("keydown", (event) => event.key === "Escape" && choose(null));
showView(data.main);
