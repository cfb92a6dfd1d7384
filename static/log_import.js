// Keeps the preview of an uploaded log up to date. The page is patched in place, so no input is ever replaced under a
// key or a click.

const form = document.getElementById("log-import");
const preview = document.getElementById("preview");
const trouble = document.getElementById("import-trouble");
const TIMEOUT_MS = 60_000;

// The inputs that have changed since the last request was sent, and the one that is still being typed in.
const edited = new Set();
let typing = null;
let waiting = null;
let isBusy = false;

function patchAttributes(element, fresh) {
  for (const { name } of [...element.attributes]) {
    // A fold stays as the user has left it.
    if (!fresh.hasAttribute(name) && name !== "open") element.removeAttribute(name);
  }
  for (const { name, value } of fresh.attributes) {
    if (element.getAttribute(name) !== value && name !== "open") element.setAttribute(name, value);
  }
}

const identity = (node) => `${node.nodeName} ${node.id || ""}`;

function patch(node, fresh) {
  if (node.nodeType !== Node.ELEMENT_NODE) {
    if (node.nodeValue !== fresh.nodeValue) node.nodeValue = fresh.nodeValue;
    return;
  }
  const isTheUsers = node === typing || edited.has(node.name);
  const { value, checked } = isTheUsers ? node : fresh;
  patchAttributes(node, fresh);
  patchChildren(node, fresh);
  if (node.matches("[type=checkbox], [type=radio]")) node.checked = checked;
  else if (node.matches("input, select") && node.value !== value) node.value = value;
}

// Nodes are added and removed but never moved, since a moved input loses the focus.
function patchChildren(parent, fresh) {
  const wanted = [...fresh.childNodes];
  const ids = new Set(wanted.map(identity));
  [...parent.children].filter((child) => !ids.has(identity(child))).forEach((child) => child.remove());
  let next = parent.firstChild;
  for (const node of wanted) {
    let match = next;
    while (match && node.nodeType === Node.ELEMENT_NODE && identity(match) !== identity(node)) match = match.nextSibling;
    if (!match || identity(match) !== identity(node)) {
      parent.insertBefore(node, next);
      continue;
    }
    while (next !== match) next = removed(next);
    next = match.nextSibling;
    patch(match, node);
  }
  while (next) next = removed(next);
}

// Removes a node, and returns the one after it.
function removed(node) {
  const after = node.nextSibling;
  node.remove();
  return after;
}

async function send(go) {
  refreshCsrfToken(form);
  const body = new URLSearchParams(new FormData(form));
  body.set("go", go);
  if (typing) body.set(typing.name, typing.defaultValue);
  edited.clear();
  const options = { method: "POST", body, headers: { "HX-Request": "true" }, signal: AbortSignal.timeout(TIMEOUT_MS) };
  const response = await fetch(form.getAttribute("action"), options);
  if (response.headers.has("HX-Redirect")) return location.assign(response.headers.get("HX-Redirect"));
  const fresh = new DOMParser().parseFromString(await response.text(), "text/html").getElementById("preview");
  patchChildren(preview, fresh);
}

// Sends one request at a time, so that each starts from what the last one showed.
async function update(go = "preview") {
  if (waiting !== "confirm") waiting = go;
  if (isBusy) return;
  isBusy = true;
  form.setAttribute("aria-busy", "true");
  while (waiting) {
    const asked = waiting;
    waiting = null;
    trouble.hidden = await send(asked).then(() => true, () => false);
  }
  form.removeAttribute("aria-busy");
  isBusy = false;
}

form.addEventListener("input", ({ target }) => {
  if (target.type === "text") typing = target;
});
form.addEventListener("focusout", () => (typing = null));
form.addEventListener("change", ({ target }) => {
  typing = null;
  edited.add(target.name);
  update();
});
form.addEventListener("submit", (event) => {
  const go = event.submitter?.value;
  if (go !== "preview" && go !== "confirm") return;
  event.preventDefault();
  update(go);
});
form.addEventListener("click", ({ target }) => {
  if (!target.matches("[data-tick-all]")) return;
  const boxes = [...target.parentElement.querySelectorAll("input")];
  const areAll = boxes.every((box) => box.checked);
  boxes.forEach((box) => (box.checked = !areAll));
  boxes[0].dispatchEvent(new Event("change", { bubbles: true }));
});
