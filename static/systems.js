// The system editor's actions and keys. editor.js, which runs first, declares `form`, `panel` and `perform`.

const diagram = document.getElementById("diagram");
const KEY_ACTIONS = { KeyS: "add:series", KeyP: "add:spare", KeyB: "standby", KeyK: "vote", Delete: "remove", Backspace: "remove" };
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
// These change which fields there are, or what they hold.
const REDRAWING_FIELDS = ["source"];

// Each action works on the outcome of the one before, so they go one at a time.
let actions = [];
let isBusy = false;
let hasFailed = false;
let before = {};
let waitingButton = null;

const selected = () => diagram.querySelector("[aria-current]");
const firstField = () => form.querySelector("#selection [aria-invalid=true]") ?? form.querySelector("#selection :is(input, select)");
const causeField = () => form.querySelector("#fold-cause :is(input, select, button)");
// After these actions there is something to type.
const NEXT_FIELDS = { "add:series": firstField, join: causeField, restate: () => form.elements["cause-share"] };
const fieldAfter = (action) => (action?.startsWith("cause:") ? causeField() : NEXT_FIELDS[action]?.());

async function send() {
  if (isBusy) return;
  [isBusy, hasFailed] = [true, false];
  while (actions.length && !hasFailed) {
    // The fields are about to be replaced, and whatever was typed into them meanwhile would be lost.
    form.querySelectorAll("#inputs-of-system :is(input, textarea)").forEach((field) => (field.readOnly = true));
    hasFailed = !(await perform(actions[0]));
  }
  form.querySelectorAll("[readonly]").forEach((field) => (field.readOnly = false));
  const button = waitingButton;
  [isBusy, waitingButton] = [false, null];
  if (button && !hasFailed) form.querySelector(`[name=go][value="${button}"]`)?.click();
}

function act(action) {
  // What failed was for "Try again" to repeat. A new action replaces it.
  if (hasFailed) actions = [];
  hasFailed = false;
  actions.push(action);
  send();
}

function select(node) {
  if (!node) return;
  node.focus();
  act(node.dataset.do);
}

function neighbour(node, [across, down]) {
  if (node.classList.contains("node-group")) return diagram.querySelector(`.node-block[id^="${node.id}-"]`);
  const from = node.getBoundingClientRect();
  let best = { distance: Infinity };
  for (const block of diagram.querySelectorAll(".node-block")) {
    const to = block.getBoundingClientRect();
    const [x, y] = [to.left - from.left, to.bottom - from.bottom];
    const ahead = x * across + y * down;
    const distance = ahead + 3 * Math.abs(across ? y : x);
    if (ahead > (across ? from.width : from.height) / 2 && distance < best.distance) best = { block, distance };
  }
  return best.block;
}

// The diagram is one tab stop, with the arrows moving inside it.
function markTabStop() {
  diagram.querySelectorAll("a").forEach((node) => node.setAttribute("tabindex", node === selected() ? 0 : -1));
}

function revealSelection() {
  const [view, box] = [diagram, selected()].map((element) => element.getBoundingClientRect());
  if (box.left < view.left || box.right > view.right) diagram.scrollLeft += box.left - view.left - 40;
  if (box.top < view.top || box.bottom > view.bottom) diagram.scrollTop += box.top - view.top - 40;
}

function openCause() {
  document.getElementById("fold-cause").open = true;
  causeField()?.focus();
}

function restoreFocus(action) {
  // A control that was not redrawn, such as Save, keeps the focus even if it has no id.
  const same = form.contains(before.focus) ? before.focus : document.getElementById(before.focus.id);
  const next = !actions.length && fieldAfter(action);
  if (next) next.focus();
  else if (before.wasInDiagram && (actions.length || !action) && same) same.focus({ preventScroll: true });
  else if (before.wasInDiagram || (action && (!same || same.disabled))) selected().focus({ preventScroll: true });
  else if (same && same !== document.activeElement) same.focus({ preventScroll: true });
}

function handleClick(event) {
  const control = event.target.closest("[data-do], button[name=do]");
  if (control) {
    event.preventDefault();
    act(control.dataset.do ?? control.value);
  } else if (actions.length && !hasFailed && event.target.closest("button[name=go]")) {
    // Saving now would save the diagram as it was before the actions on their way.
    event.preventDefault();
    waitingButton = event.target.closest("button").value;
  }
}

// Enter presses a button that stands outside the form. The diagram's links are taken before editor.js would follow them.
document.addEventListener("click", handleClick, { capture: true });

form.addEventListener("input", ({ target }) => REDRAWING_FIELDS.includes(target.name) && act("redraw"));
form.addEventListener("retry", send);

panel.addEventListener("beforedraw", () => {
  before = {
    focus: document.activeElement,
    wasInDiagram: diagram.contains(document.activeElement),
    folds: [...form.querySelectorAll("details[id][open]")].map((fold) => fold.id),
    scroll: [diagram.scrollLeft, diagram.scrollTop],
  };
});

panel.addEventListener("afterdraw", ({ detail: { action } }) => {
  if (action) actions.shift();
  // The server opens the common cause's fold for a selection that has one.
  const folds = before.folds.filter((id) => id !== "fold-cause" || !action?.startsWith("select:"));
  folds.forEach((id) => document.getElementById(id)?.setAttribute("open", ""));
  diagram.scrollTo(...before.scroll);
  markTabStop();
  if (action) revealSelection();
  restoreFocus(action);
});

document.addEventListener("keydown", (event) => {
  const node = event.target.closest("#diagram a[id]");
  const isTyping = event.target.matches("input, textarea");
  const withControl = event.ctrlKey || event.metaKey;
  // By the key's place and not its letter, so that a Russian layout works too.
  if (event.altKey) return;
  if (withControl && !isTyping && ["KeyZ", "KeyY"].includes(event.code)) {
    act(event.code === "KeyY" || event.shiftKey ? "redo" : "undo");
  } else if (event.key === "Escape" && form.contains(event.target)) selected().focus();
  else if (!node || withControl) return;
  else if (event.key in ARROWS && event.shiftKey) act(Math.min(...ARROWS[event.key]) < 0 ? "earlier" : "later");
  else if (event.key in ARROWS) select(neighbour(node, ARROWS[event.key]));
  else if (event.code === "KeyG") select(document.getElementById(node.id.replace(/-\d+$/, "")));
  else if (event.key === "Enter") firstField().focus();
  else if (event.code === "KeyC") openCause();
  else if (event.code in KEY_ACTIONS) act(KEY_ACTIONS[event.code]);
  else return;
  event.preventDefault();
});

markTabStop();
revealSelection();
