"use strict";
const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
// Labels are blue, yellow, grey and brown. Red, green, purple and black are kept for differences.
const KINDS = ["#0072b2", "#e6b400", "#56c4e9", "#8c6d31", "#9aa5b1", "#f0a8c8", "#1f2f8f", "#b8c860"];
const STILL = { displayModeBar: false, responsive: true };
const FRAME = { margin: { l: 56, r: 12, t: 8, b: 42 }, legend: { orientation: "h", y: 1, yanchor: "bottom" }, colorway: KINDS };
const title = (text) => ({ text });
