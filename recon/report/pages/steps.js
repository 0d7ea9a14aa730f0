const stepping = { trace: data.traces[0], layer: 0, cell: null };
const stepView = { ...structuredClone(view), uirevision: "kept" };
const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
// The golden angle keeps the colours of any few cells apart.
const cellColor = (number) => `hsl(${Math.round((number * 137.508) % 360)}, 70%, ${[45, 60, 35][number % 3]}%)`;

function stepEdges() {
  const { trace, layer } = stepping;
  const { threshold } = trace.layers[layer];
  const kinds = [
    ["lighter, and known", { color: "#d5dae2", width: 1 }, (edge, found) => found < layer && edge.weight < threshold],
    ["in this layer, and known", { color: "#8792a3", width: 1.6 }, (edge, found) => found < layer && edge.weight >= threshold],
    ["still hidden", { color: "#e0662b", width: 1.6, dash: "dot" }, (edge, found) => found > layer],
    ["found in this layer", { color: "#1c2430", width: LARGE ? 1 : 1.8 }, (edge, found) => found === layer],
  ];
  return kinds.map(([name, line, fits]) => {
    const some = edges.filter((edge, at) => fits(edge, trace.foundIn[at]));
    return { ...lines(some, line), type: BULK, name: `${name}: ${some.length.toLocaleString("en")}`, showlegend: true };
  });
}

function stepVertices() {
  const { cells } = stepping.trace.layers[stepping.layer];
  const size = vertices.length > 5000 ? 3 : vertices.length > 500 ? 6 : 10;
  const marked = (places, marker) => ({ ...dots(places.map((place) => vertices[place]), marker), type: BULK });
  const inCells = (members, marker) => {
    const numbers = cells.flatMap((cell, number) => members(cell).map(() => number));
    return { ...marked(cells.flatMap(members), { ...marker, color: numbers.map(cellColor) }), customdata: numbers };
  };
  const coloured = new Set(cells.flatMap((cell) => cell.core));
  const centerSize = cells.length > coloured.size / 8 ? size + 1 : size + 8;
  return [
    marked([...vertices.keys()].filter((place) => !coloured.has(place)), { color: "#b9c0cb", size: size / 2 }),
    marked(cells[stepping.cell]?.members ?? [], { color: cellColor(stepping.cell ?? 0), opacity: 0.3, size: size + 14 }),
    inCells((cell) => cell.core, { size }),
    inCells(({ center }) => (center < 0 ? [] : [center]), { size: centerSize, symbol: "diamond", line: { color: "#000", width: 1.5 } }),
  ];
}

function drawTraceTable() {
  byId("trace").replaceChildren();
  stepping.trace.table.forEach((texts, at) => {
    const row = byId("trace").insertRow();
    row.append(...texts.map((textContent) => Object.assign(document.createElement(at ? "td" : "th"), { textContent })));
    row.className = at - 1 === stepping.layer ? "chosen" : "";
    if (at) row.onclick = () => stepTo(at - 1);
  });
}

function cellInWords({ cells, whole }) {
  const cell = cells[stepping.cell];
  if (!cell) return cells.length ? "Click a coloured vertex to see the whole cell of its center." : "This layer has no centers.";
  const marked = whole ? "which are shaded" : "of which those nearest to it are shaded";
  return `The cell of ${vertices[cell.center]?.name ?? "this center"} holds ${cell.size.toLocaleString("en")} vertices, ${marked}.`;
}

function drawStep() {
  const { layers } = stepping.trace;
  const layer = layers[stepping.layer];
  const figures = [counted(layer.components, "component"), counted(layer.centers, "center"), counted(layer.edges, "new edge")];
  byId("step").textContent = `Layer ${stepping.layer + 1} of ${layers.length}, threshold ${inUnit(short(layer.threshold))}: ${figures.join(", ")}`;
  byId("cell").textContent = cellInWords(layer);
  byId("back").disabled = stepping.layer === 0;
  byId("on").disabled = stepping.layer === layers.length - 1;
  drawTraceTable();
  Plotly.react("cells", [...stepEdges(), ...stepVertices()], stepView, MOVABLE);
}

function stepTo(layer) {
  Object.assign(stepping, { layer, cell: null });
  drawStep();
}

byId("traced").append(...data.traces.map((trace) => new Option(trace.algorithm)));
byId("traced").onchange = () => {
  stepping.trace = data.traces[byId("traced").selectedIndex];
  stepTo(0);
};
byId("back").onclick = () => stepTo(stepping.layer - 1);
byId("on").onclick = () => stepTo(stepping.layer + 1);
drawStep();
byId("cells").on("plotly_click", ({ points }) => {
  const cell = points[0].customdata ?? null;
  stepping.cell = cell === stepping.cell ? null : cell;
  setTimeout(drawStep);  // Plotly is still handling the click.
});
