// Draws the page's charts. plotly.js is large, so it is fetched only after the numbers are on screen.

const plotlyAddress = document.currentScript.dataset.plotly;
const charts = [...document.querySelectorAll("figure.chart")].map((element) => ({
  plot: element.querySelector(".plot"),
  numbers: element.querySelector(".numbers"),
  figure: JSON.parse(element.querySelector("script").textContent),
}));
// Users' data must not leave: the cloud button stays off even if the bar is ever shown.
const config = { displayModeBar: false, showSendToCloud: false, responsive: true };
const PAPER_WIDTH = 660;
const LABEL_MARGINS = 12;
const NARROW = 480;
const LEGEND_LINE = 20;

charts.forEach(({ plot, figure: { data, layout } }) => {
  // On a phone a legend takes a line for each curve, and the plot must not pay for them.
  const entries = layout.showlegend && plot.clientWidth < NARROW ? data.filter((one) => one.showlegend !== false) : [];
  layout.height += LEGEND_LINE * Math.max(entries.length - 1, 0);
  plot.style.height = `${layout.height}px`;
});

// Only the browser knows the widths, so a label that is wider than its chart is shortened here, never within a tag.
function fitLabels({ plot, figure }) {
  const ruler = document.createElement("canvas").getContext("2d");
  const annotations = (figure.layout.annotations ?? []).map((label) => {
    const font = `${label.font?.size ?? figure.layout.font.size}px ${figure.layout.font.family}`;
    const pieces = label.text.match(/(?:<[^>]*>)*(?:&\w+;|.)/gu) ?? [];
    let room = plot.clientWidth - LABEL_MARGINS;
    ruler.font = font;
    const first = pieces.findIndex((piece) => {
      if (piece.includes("b>")) ruler.font = piece.includes("</b>") ? font : `bold ${font}`;
      room -= ruler.measureText(piece.at(-1)).width;
      return room < 0;
    });
    return first < 0 ? label : { ...label, text: `${pieces.slice(0, first - 2).join("")}…` };
  });
  return { ...figure.layout, annotations };
}

// Moves back each label that an edge of the chart would cut. One with an arrow moves by the arrow's tail.
function keepLabelsInside(plot) {
  const frame = plot.getBoundingClientRect();
  const area = plot.querySelector(".nsewdrag").getBoundingClientRect();
  const moves = {};
  plot.querySelectorAll(".annotation").forEach((drawn) => {
    const { left, right, width } = drawn.querySelector("rect").getBoundingClientRect();
    // One that fits the plotted area also keeps off the axis' numbers.
    const shift = Math.max((width < area.width ? area : frame).left - left, 0) || Math.min(frame.right - right, 0);
    const label = plot.layout.annotations[drawn.dataset.index];
    const key = label.showarrow ? "ax" : "xshift";
    if (shift) moves[`annotations[${drawn.dataset.index}].${key}`] = (label[key] ?? 0) + shift;
  });
  if (Object.keys(moves).length) Plotly.relayout(plot, moves);
}

function drawAll() {
  charts.forEach((chart) => Plotly.newPlot(chart.plot, chart.figure.data, fitLabels(chart), config).then(keepLabelsInside));
}

function showNumbersInstead() {
  charts.forEach(({ plot, numbers }) => {
    plot.hidden = true;
    numbers.open = true;
  });
}

function setWidth(width) {
  if (window.Plotly) charts.forEach(({ plot }) => Plotly.relayout(plot, { width, autosize: width === null }));
}

if (charts.length) {
  addEventListener("load", () => {
    const script = Object.assign(document.createElement("script"), { src: plotlyAddress });
    script.addEventListener("load", drawAll);
    script.addEventListener("error", showNumbersInstead);
    document.head.append(script);
  });
  let folded = [];
  addEventListener("beforeprint", () => {
    folded = charts.map(({ numbers }) => numbers).filter((numbers) => !numbers.open);
    folded.forEach((numbers) => (numbers.open = true));
    setWidth(PAPER_WIDTH);
  });
  addEventListener("afterprint", () => {
    folded.forEach((numbers) => (numbers.open = false));
    setWidth(null);
  });
}
