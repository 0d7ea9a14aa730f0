const DASHES = ["solid", "dash", "dot", "dashdot", "longdash"];

function band({ name, spent, low, middle, high }, at) {
  const color = KINDS[at % KINDS.length];
  const edge = { x: spent, mode: "lines", line: { width: 0 }, hoverinfo: "skip", showlegend: false, legendgroup: name };
  const line = { color, width: 3, dash: DASHES[at % DASHES.length] };
  const hovertemplate = `%{y:.1%} after %{x:,d} queries<extra>${name}</extra>`;
  return [
    { ...edge, y: low },
    { ...edge, y: high, fill: "tonexty", fillcolor: `${color}30` },
    { name, x: spent, y: middle, mode: "lines", line, legendgroup: name, hovertemplate },
  ];
}

// Paths take hundreds of times fewer queries than distances, so the scale is logarithmic.
const line = { color: "#4d5868", width: 1, dash: "dot" };
const allPairs = { name: "all pairs", x: [data.all, data.all], y: [0, 1.03], mode: "lines", line, hoverinfo: "skip" };
Plotly.newPlot("curves", [...data.curves.flatMap(band), allPairs], {
  ...FRAME,
  legend: { ...FRAME.legend, traceorder: "normal" },
  xaxis: { title: title("queries, on a logarithmic scale"), tickformat: ",d", type: "log", dtick: 1 },
  yaxis: { title: title(`share of the true ${data.noun}s`), tickformat: ".0%", range: [0, 1.03] },
}, STILL);
