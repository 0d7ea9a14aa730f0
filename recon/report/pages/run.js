const { graph, near, runs, names, unit } = data;
const complete = runs.every((run) => run.complete);

function unpack(drawing) {
  const vertices = drawing.names.map((name, at) => (
    { name, x: drawing.x[at], y: drawing.y[at], kind: drawing.kinds[at], state: drawing.vertexStates[at] ?? "same" }
  ));
  const edges = drawing.weights.map((weight, at) => {
    const [state, before] = drawing.edgeStates[at] ?? ["same", null];
    const type = drawing.typeNames[drawing.types[at] ?? 0];
    return { u: vertices[drawing.us[at]], v: vertices[drawing.vs[at]], weight, state, before, type };
  });
  // Arcs that share their ends bow out, each to its own right and further than the last.
  const ends = (at, from = "us", to = "vs") => `${drawing[from][at]} ${drawing[to][at]}`;
  const drawn = new Map(drawing.directed ? edges.map((_, at) => [ends(at), 0]) : []);
  edges.forEach((edge, at) => {
    const earlier = drawn.get(ends(at)) ?? 0;
    if (drawing.directed) drawn.set(ends(at), earlier + 1);
    edge.bow = earlier + (drawn.has(ends(at, "vs", "us")) ? 0.6 : 0);
  });
  return { vertices, edges, legend: drawing.legend };
}

const whole = unpack(graph);
const { vertices, edges } = whole;
// SVG is crisper, and WebGL keeps a large graph quick to pan.
const LARGE = edges.length + vertices.length > 6000;
const BULK = LARGE && document.createElement("canvas").getContext("webgl") ? "scattergl" : "scatter";

// Each kind of difference has its own dash and symbol, so none depends on colour.
const LOOKS = {
  removed: { color: "#d7191c", dash: "dash", symbol: "x" },
  added: { color: "#007a5a", dash: "solid", symbol: "triangle-up" },
};
const MARKS = {
  missing: LOOKS[names.missing],
  extra: LOOKS[names.extra],
  edited: { color: "#7b3fb5", dash: "longdashdot", symbol: "square" },
  changed: { color: "#7b3fb5", dash: "dot", symbol: "diamond" },
  ...(graph.directed && {
    reversed: { color: "#b3006b", dash: "longdash", symbol: "hourglass" },
    retyped: { color: "#1c2430", dash: "dashdot", symbol: "star" },
  }),
};
// Past the last colour, types go on with the next dash.
const TYPES = ["#4e79a7", "#f28e2b", "#76b7b2", "#e377c2", "#9c755f", "#bcbd22", "#9e9ac8"];
const TYPE_DASHES = ["solid", "dot", "dashdot"];
const NOUN = graph.directed ? "arc" : "edge";
const SYMBOLS = ["circle", "square", "diamond"];
// A phone has no wheel, so it needs the buttons.
const MOVABLE = {
  responsive: true, scrollZoom: true, doubleClick: "autosize",
  displayModeBar: true, displaylogo: false, modeBarButtons: [["zoomIn2d", "zoomOut2d"]],
};
const short = (number) => Number(number.toPrecision(4)).toString();
const roundDown = (number) => Number(number.toExponential(12).replace(/(\.\d)\d*/, "$1"));

function octave(threshold) {
  if (threshold === 0) return "0";
  const power = Math.floor(Math.log2(threshold));
  if (Math.abs(power) > 13) return `2<sup>${power}</sup>`;
  return power < 0 ? `1/${2 ** -power}` : (2 ** power).toLocaleString("en");
}

// Plotly reads tags in labels, so names are escaped on the way in.
const asText = (name) => name.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

const describe = (state, noun) => `${names[state] ?? state} ${noun}`;
const inUnit = (number) => (unit ? `${number} (${unit})` : `${number}`);

function drawCurve() {
  const traces = runs.map((run) => ({
    name: run.algorithm,
    x: run.spent,
    y: run.known.map((count) => (complete ? count / Math.max(1, run.edges) : count)),
    mode: "lines",
    line: { shape: "hv" },
  }));
  Plotly.newPlot("curve", traces, {
    ...FRAME,
    xaxis: { title: title("queries"), tickformat: ",d", ...(runs.length > 1 ? { type: "log", dtick: 1 } : { nticks: 6 }) },
    yaxis: complete ? { title: title(`share of the ${NOUN}s found`), tickformat: ".0%", range: [0, 1.03] } : { title: title(`${NOUN}s found so far`) },
  }, STILL);
}

function drawLayers() {
  const { layers } = runs[byId("run").selectedIndex];
  const traces = Object.keys(layers[0].queries).filter((kind) => kind !== "total").map((kind) => ({
    name: kind,
    type: "bar",
    x: layers.map((layer) => octave(layer.threshold)),
    y: layers.map((layer) => layer.queries[kind]),
  }));
  Plotly.react("layers", traces, {
    ...FRAME,
    barmode: "stack",
    xaxis: { title: title(unit ? `threshold (${asText(unit)}), from` : "threshold, from"), type: "category", automargin: true },
    yaxis: { title: title("queries"), tickformat: ",d", automargin: true },
  }, STILL);
}

const thresholds = [0, ...[...new Set(edges.map((edge) => roundDown(edge.weight)))].sort((a, b) => a - b).slice(1)];
const view = {
  margin: { l: 0, r: 0, t: 28, b: 0 },
  legend: { ...FRAME.legend, itemsizing: "constant", uirevision: "kept" },
  showlegend: true,
  modebar: { orientation: "v" },
  dragmode: "pan",
  hovermode: "closest",
  xaxis: { visible: false },
  yaxis: { visible: false, scaleanchor: "x" },
};
let matches = [];

// The points of an edge's line. That of an arc goes on, after a gap, with the arrowhead at its middle.
function course({ u, v, bow }) {
  if (!graph.directed) return [u, v];
  const length = Math.hypot(v.x - u.x, v.y - u.y);
  const [dx, dy] = length ? [(v.x - u.x) / length, (v.y - u.y) / length] : [1, 0];
  const size = u === v ? 1 : Math.min(length, 1.5);
  const at = (along, right) => (
    { x: (u.x + v.x) / 2 + size * (along * dx + right * dy), y: (u.y + v.y) / 2 + size * (along * dy - right * dx) }
  );
  const aside = u === v ? 0.2 + 0.1 * bow : 0.1 * bow;
  const between = u === v ? [at(-0.15, aside), at(0.15, aside)] : [at(0, aside)];
  return [u, ...between, v, {}, at(-0.05, aside - 0.04), at(0.05, aside), at(-0.05, aside + 0.04)];
}

function lines(some, line) {
  const points = some.flatMap((edge) => [...course(edge), {}]);
  const along = (axis) => points.map((point) => point[axis] ?? null);
  return { x: along("x"), y: along("y"), mode: "lines", line, hoverinfo: "skip", showlegend: false };
}
const dots = (some, marker, name) => ({
  x: some.map((point) => point.x),
  y: some.map((point) => point.y),
  text: some.map((point) => asText(point.name)),
  mode: "markers", marker, name, hoverinfo: "text", showlegend: Boolean(name),
});
function middle(edge) {
  const { u, v, weight, before, type } = edge;
  const joint = !graph.directed ? "–" : type ? `-[${type}]->` : "->";
  const was = before === null ? "" : typeof before === "number" ? `${before} → ` : `was ${before}, `;
  const { x, y } = graph.directed ? course(edge)[1] : { x: (u.x + v.x) / 2, y: (u.y + v.y) / 2 };
  return { x, y, name: `${u.name} ${joint} ${v.name}: ${was}${inUnit(weight)}` };
}

// Each type has a colour and an entry in the legend, where a click hides it.
function byType(some) {
  if (!graph.types.length) return [lines(some, { color: LARGE ? "#7d8899" : "#aab3c0", width: 1 })];
  const look = (type) => (
    { color: TYPES[type % TYPES.length], dash: TYPE_DASHES[Math.floor(type / TYPES.length) % TYPE_DASHES.length], width: 1.2 }
  );
  return graph.typeNames.map((name, type) => ({
    ...lines(some.filter((edge) => edge.type === name), look(type)),
    name: asText(name || "no type"), showlegend: true, uid: `type${type}`,
  }));
}

function tracesOf({ vertices, legend }, layer, bulk) {
  const inState = (items, state) => items.filter((item) => item.state === state);
  const unchanged = inState(layer, "same");
  const traces = [
    ...byType(unchanged).map((trace) => ({ ...trace, type: bulk })),
    ...(!LARGE ? [dots(unchanged.map(middle), { size: 4, opacity: 0 })] : []),
    ...legend.map((label, kind) => {
      const color = label ? KINDS[kind % KINDS.length] : "#33415c";
      const size = vertices.length > 5000 ? 2 : vertices.length > 500 ? 4 : 7;
      const marker = { color, size, symbol: SYMBOLS[Math.floor(kind / KINDS.length) % SYMBOLS.length] };
      return { ...dots(vertices.filter((vertex) => vertex.kind === kind), marker, asText(label)), type: bulk };
    }),
  ];
  for (const [state, { color, dash, symbol }] of Object.entries(MARKS)) {
    const marked = inState(layer, state);
    traces.push(
      { ...lines(marked, { color, dash, width: 3 }), legendgroup: state },
      { ...dots(marked.map(middle), { color, symbol, size: 12 }, describe(state, NOUN)), legendgroup: state },
      dots(inState(vertices, state), { color, symbol: `${symbol}-open`, size: 16, line: { width: 2 } }, describe(state, "vertex")),
    );
  }
  return traces;
}

function drawGraph() {
  const threshold = thresholds[byId("threshold").value];
  const layer = edges.filter((edge) => Math.max(edge.weight, edge.state === "changed" ? edge.before : 0) >= threshold);
  const traces = tracesOf(whole, layer, BULK);
  const ring = { color: KINDS[0], symbol: "circle-open", size: 20, line: { width: 3 } };
  traces.push({ ...dots(matches.slice(0, 500), ring), mode: matches.length > 20 ? "markers" : "markers+text", textposition: "top center" });
  byId("layer").textContent = `≥ ${inUnit(short(threshold))}: ${layer.length.toLocaleString("en")} of ${edges.length.toLocaleString("en")} ${NOUN}s`;
  Plotly.react("graph", traces, view, MOVABLE);
}

function search() {
  const typed = byId("search").value;
  const exact = vertices.filter(({ name }) => name === typed);
  matches = !typed ? [] : exact.length ? exact : vertices.filter(({ name }) => name.toLowerCase().includes(typed.toLowerCase()));
  const [only] = matches.length === 1 ? matches : [];
  byId("found").textContent = !typed ? "" : only ? `Found ${only.name}` : `${matches.length} of the vertices shown match`;
  for (const axis of ["x", "y"]) {
    Object.assign(view[`${axis}axis`], only ? { autorange: false, range: [only[axis] - 6, only[axis] + 6] } : { autorange: true });
  }
  drawGraph();
}

if (runs.length) {
  byId("run").append(...runs.map((run) => new Option(run.algorithm)));
  Object.assign(byId("run"), { selectedIndex: runs.length - 1, hidden: runs.length === 1, onchange: drawLayers });
  const oneBar = runs.every((run) => run.layers.length < 2);
  byId("layers").parentElement.hidden = oneBar;
  drawCurve();
  if (!oneBar) drawLayers();
}
Object.assign(byId("threshold"), { max: thresholds.length - 1, oninput: drawGraph });
byId("threshold").parentElement.hidden = byId("layer").hidden = thresholds.length === 1;
byId("search").oninput = search;
drawGraph();
if (near) {
  const part = unpack(near);
  Plotly.newPlot("near", tracesOf(part, part.edges, "scatter"), structuredClone(view), MOVABLE);
}
