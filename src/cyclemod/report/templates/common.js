// What the scripts of all pages share. Names are always set as text, never as markup.
const GREY = "#9a9a9a", TRACED = "#b2182b", LETTER = 0.6, LINE = 1.2;
const dataOf = (id) => JSON.parse(document.getElementById(id).textContent);
const rowsOf = (columns) => Object.values(columns)[0].map((_, k) => Object.fromEntries(Object.entries(columns).map(([key, cells]) => [key, cells[k]])));

const whole = d3.format(",");
const figure = (value) => (value == null ? "–" : Math.abs(value) >= 1000 ? d3.format(",.0f")(value) : d3.format(".3~g")(value));
const percent = (share) => (share > 0 && share < 1e-5 ? "<0.001%" : `${d3.format(share < 0.995 ? ".2~r" : ".0f")(100 * share)}%`);
const counted = (count, thing) => `${whole(count)} ${thing}${count === 1 ? "" : "s"}`;
// In Latin letters. Chinese, Japanese and Korean characters are wider.
const widthOf = (text) => d3.sum(text, (character) => (character >= "\u2e80" ? 1.65 : 1));

// What is chosen stands in the address, so that a reload or a link brings it back.
const address = {
  get: (key) => new URLSearchParams(location.hash.slice(1)).get(key),
  set(values) {
    const kept = new URLSearchParams(location.hash.includes("=") ? location.hash.slice(1) : "");
    for (const [key, value] of Object.entries(values)) value === null ? kept.delete(key) : kept.set(key, value);
    history.scrollRestoration = kept.size ? "manual" : "auto"; // A reload then shows the choice.
    history.replaceState(null, "", kept.size ? `#${kept}` : location.href.split("#")[0]);
  },
};

// A link inside the page must leave that choice in the address.
d3.select(document).on("click.inside", (event) => {
  const link = event.target.closest?.('a[href^="#"]'), target = link && document.getElementById(link.hash.slice(1));
  if (!target) return;
  event.preventDefault();
  target.scrollIntoView();
  if (target.tabIndex < 0) target.tabIndex = -1;
  target.focus({ preventScroll: true });
});

// Make some controls one stop of the Tab key. The arrow keys go from one to the next.
function oneStop(controls, current = 0) {
  const all = controls.nodes(), stopAt = (stop) => controls.attr("tabindex", (_, k) => (k === stop ? 0 : -1));
  stopAt(Math.max(current, 0));
  controls.on("focus.stop", (event) => stopAt(all.indexOf(event.currentTarget))).on("keydown.stop", (event) => {
    const step = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 }[event.key];
    if (!step || event.shiftKey) return;
    event.preventDefault();
    all.at((all.indexOf(event.currentTarget) + step) % all.length).focus();
  });
}

// Let shapes act as buttons.
function onUse(shapes, use) {
  shapes.attr("role", "button").on("click", (_, datum) => use(datum)).on("keydown.use", (event, datum) => {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    use(datum);
  });
}

function swatch(parent, colour) {
  parent.append("span").attr("class", "swatch").style("background", colour);
}

// Show the first few items by `draw(place, items)`, and offer the others.
function unfolding(parent, items, few, draw) {
  const MORE = 200, place = parent.append("div");
  function show(count, focused) {
    place.selectChildren().remove();
    draw(place, items.slice(0, count));
    const buttons = place.selectAll("button");
    oneStop(buttons, focused);
    buttons.nodes()[focused]?.focus();
    if (count >= items.length) return;
    const label = items.length <= count + MORE ? `Show all ${whole(items.length)}` : `Show more of the ${whole(items.length)}`;
    place.append("button").attr("class", "plain more").text(label).on("click", () => show(count + MORE, count));
  }
  show(few);
}

function saveAsSvg(svg, name) {
  const copy = d3.select(svg.cloneNode(true)).attr("style", "background: white").attr("width", 1000).attr("height", null);
  copy.selectAll(".target").remove();
  const file = new Blob([new XMLSerializer().serializeToString(copy.node())], { type: "image/svg+xml" });
  d3.create("a").attr("href", URL.createObjectURL(file)).attr("download", name).node().click();
}
