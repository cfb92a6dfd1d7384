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
const LETTER_WIDTH = 7.1;

charts.forEach(({ plot, figure }) => (plot.style.height = `${figure.layout.height}px`));

// Only the browser knows the width, so bars' labels are shortened here. A tag or an entity is never split.
function fitLabels({ plot, figure }) {
  const room = Math.floor((plot.clientWidth - 24) / LETTER_WIDTH);
  const annotations = (figure.layout.annotations ?? []).map((label) => {
    const pieces = label.text.match(/(?:<[^>]*>)*(?:&\w+;|.)/gu) ?? [];
    const isCut = label.xref === "paper" && label.x === 0 && pieces.length > room;
    return isCut ? { ...label, text: `${pieces.slice(0, room - 1).join("")}…` } : label;
  });
  return { ...figure.layout, annotations };
}

function drawAll() {
  charts.forEach((chart) => Plotly.newPlot(chart.plot, chart.figure.data, fitLabels(chart), config));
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
  addEventListener("beforeprint", () => {
    charts.forEach(({ numbers }) => (numbers.open = true));
    setWidth(PAPER_WIDTH);
  });
  addEventListener("afterprint", () => setWidth(null));
}
