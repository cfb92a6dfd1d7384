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

charts.forEach(({ plot, figure }) => (plot.style.height = `${figure.layout.height}px`));

function drawAll() {
  charts.forEach(({ plot, figure }) => Plotly.newPlot(plot, figure.data, figure.layout, config));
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
