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

// A run that goes on far longer than the others would squeeze them into a corner.
const ends = data.curves.map(({ spent }) => Math.max(1, spent.at(-1)));
const wide = Math.max(...ends) > 10 * Math.min(...ends);
const range = [Math.log10(Math.min(...ends) / 20), Math.log10(Math.max(...ends) * 1.1)];
const scale = wide ? { type: "log", dtick: range[1] - range[0] < 3 ? "D2" : 1, range } : { nticks: 8 };
Plotly.newPlot("curves", data.curves.flatMap(band), {
  ...FRAME,
  legend: { ...FRAME.legend, traceorder: "normal" },
  xaxis: { title: title(wide ? "queries, on a logarithmic scale" : "queries"), tickformat: ",d", ...scale },
  yaxis: { title: title(`share of the true ${data.noun}s`), tickformat: ".0%", range: [0, 1.03] },
}, STILL);
