// The page's half of the draft protocol in estimates/editor/views.py: the live panel, the autosave and the actions.

const form = document.getElementById("editor");
const panel = document.getElementById("panel");
const pageState = document.getElementById("page-state");
const formUrl = form.getAttribute("action");
const PANEL_DELAY_MS = 200;
const AUTOSAVE_DELAY_MS = 700;
const TIMEOUT_MS = 15_000;
// Browsers refuse a request of over 64 KiB that is to outlive its page.
const MAX_KEEPALIVE_BYTES = 60_000;
// In the browser's storage: changes that may not have reached the server. The next page of this editor sends them.
const UNSENT = `unsent ${document.getElementById("autosave").dataset.target} `;
const ownUnsent = UNSENT + form.elements.page.value;

// The names of the inputs that have changed since the server drew them.
const changed = new Set();
let edits = 0;
let savedEdits = 0;
let leaving = false;
// The next page may have been served already, without the changes that are now being stored.
let isUnloading = false;

function fields(isWanted) {
  refreshCsrfToken(form);
  const always = [...pageState.children].map((input) => input.name);
  const sent = ([name, value]) => typeof value === "string" && (always.includes(name) || isWanted(name));
  return new URLSearchParams([...new FormData(form)].filter(sent));
}

const changes = () => fields((name) => changed.has(name));

// Trouble

const troubleOf = (status) => ({ 401: "signed-out", 404: "out-of-reach" })[status] ?? "failed";

function showTrouble(kind) {
  form.querySelectorAll("[data-trouble]").forEach((box) => (box.hidden = box.dataset.trouble !== kind));
}

let nextTry;
const retry = () => form.dispatchEvent(new Event("retry"));

// Returns the response with its text. Its status is 0 where the server was not reached.
async function post(url, body, keepalive = false) {
  let answer = { ok: false, status: 0 };
  try {
    const options = { method: "POST", body, keepalive, headers: { "HX-Request": "true" } };
    const response = await fetch(url, { ...options, signal: AbortSignal.timeout(TIMEOUT_MS) });
    answer = { ok: response.ok, status: response.status, headers: response.headers, text: await response.text() };
  } catch {
    // The status says so.
  }
  if (!answer.ok) showTrouble(troubleOf(answer.status));
  if ([429, 503].includes(answer.status)) {
    // While it is busy or its database is away, the server says when to ask again.
    clearTimeout(nextTry);
    nextTry = setTimeout(retry, 1000 * (Number(answer.headers.get("Retry-After")) || 5));
  }
  return answer;
}

// The live panel

function placeNotes() {
  const fresh = new Map([...panel.querySelectorAll("#fresh-notes > *")].map((note) => [note.dataset.for, note]));
  form.querySelectorAll("[data-note]").forEach((slot) => {
    const note = fresh.get(slot.dataset.note);
    slot.textContent = note?.textContent ?? "";
    slot.className = `note ${note?.className ?? ""}`;
    const input = document.getElementById(`input-${slot.dataset.note}`);
    if (input?.tagName === "INPUT") input.setAttribute("aria-invalid", note?.className === "error");
  });
}

function draw(answer, action) {
  panel.classList.toggle("is-stale", !answer.ok);
  if (!answer.ok) return;
  panel.dispatchEvent(new CustomEvent("beforedraw"));
  htmx.swap(panel, answer.text, { swapStyle: "innerHTML", settleDelay: 0 });
  placeNotes();
  panel.dispatchEvent(new CustomEvent("afterdraw", { detail: { action } }));
}

let previews = Promise.resolve();
let previewsAsked = 0;
let actionsDrawn = 0;

// Previews go one at a time, and of those that wait only the last goes.
function preview() {
  const turn = ++previewsAsked;
  previews = previews.then(async () => {
    if (turn !== previewsAsked || leaving) return;
    const [body, drawn] = [changes(), actionsDrawn];
    if (panel.dataset.state) body.set("signed_state", panel.dataset.state);
    const answer = await post(panel.dataset.url, body);
    if (drawn === actionsDrawn) draw(answer);
  });
}

// Writing

// Writes go one at a time, so that an earlier one cannot land after a later.
let writes = Promise.resolve();
const inTurn = (write) => (writes = writes.then(write));

const draftIn = (url) => new URL(url, location).searchParams.get("draft");

function addressOf(draft, path = location.pathname) {
  const address = new URL(location);
  address.pathname = path;
  address.searchParams.set("draft", draft);
  return address;
}

// This tab gets a draft of its own once another has written to the one that they shared. Reload and Back must find it.
function follow(draft, path) {
  if (draft === draftIn(location)) return;
  sessionStorage.removeItem(onItsWay());
  sessionStorage.setItem(`after ${draftIn(location)}`, draft);
  history.replaceState(null, "", addressOf(draft, path));
}

const onItsWay = () => `sending ${draftIn(location)}`;

function forgetUnsent() {
  localStorage.removeItem(ownUnsent);
  sessionStorage.removeItem(onItsWay());
}

function noteSaved(count) {
  savedEdits = Math.max(savedEdits, count);
  if (savedEdits === edits && !isUnloading) forgetUnsent();
  if (!panel.classList.contains("is-stale")) showTrouble("");
}

async function store(keepalive) {
  const count = edits;
  const answer = await post(formUrl, changes(), keepalive);
  if (answer.ok) {
    const address = new URL(answer.headers.get("Content-Location"), location);
    follow(draftIn(address), address.pathname);
    noteSaved(count);
  }
  return answer;
}

// A late autosave must not bring back a draft that a button has just saved or discarded.
const autosave = () => inTurn(() => edits > savedEdits && !leaving && store());

// Has the server change the draft and redraw the inputs. Tells whether it did.
function perform(action) {
  return inTurn(async () => {
    const [body, count] = [fields(() => true), edits];
    body.set("do", action);
    const answer = await post(panel.dataset.url, body);
    if (answer.ok) {
      actionsDrawn += 1;
      changed.clear();
    }
    draw(answer, action);
    if (answer.ok) {
      follow(form.elements.draft.value);
      noteSaved(count);
    }
    return answer.ok;
  });
}

let timers = [];
form.addEventListener("input", ({ target }) => {
  changed.add(target.name);
  edits += 1;
  isUnloading = false;
  timers.forEach(clearTimeout);
  timers = [setTimeout(preview, PANEL_DELAY_MS), setTimeout(autosave, AUTOSAVE_DELAY_MS)];
});
form.addEventListener("retry", () => (preview(), autosave()));
panel.addEventListener("afterdraw", () => edits === savedEdits && showTrouble(""));
form.querySelector("[data-retry]").addEventListener("click", retry);
addEventListener("online", () => edits > savedEdits && retry());

// Leaving

// With no network, a button would leave for the browser's error page. So the answers go first, and the page stays if they cannot.
let isCleared = false;
form.addEventListener("submit", async (event) => {
  leaving = true;
  sessionStorage.setItem("left", draftIn(location));
  const isDiscard = event.submitter?.value === "discard";
  isUnloading = false;
  if (isDiscard || edits === savedEdits) forgetUnsent();
  if (isCleared || (edits === savedEdits && navigator.onLine)) return;
  event.preventDefault();
  const answer = await inTurn(() => !isDiscard && store());
  if (answer.status === 0) return void (leaving = false);
  isCleared = true;
  // A redrawn page may have replaced the button.
  const { name, value } = event.submitter ?? {};
  form.requestSubmit([...form.elements].find((one) => one.type === "submit" && one.name === name && one.value === value));
  isCleared = false;
});

// A link waits for the last keystrokes to be stored, so that the page it leads to has them.
document.addEventListener("click", async (event) => {
  const link = event.target.closest("a[href]:not([href^='#'], [target], [download])");
  const opensElsewhere = event.ctrlKey || event.metaKey || event.shiftKey || event.altKey;
  if (!link || opensElsewhere || event.defaultPrevented || edits === savedEdits) return;
  event.preventDefault();
  const isOfThisDraft = draftIn(link.href) === draftIn(location);
  await autosave();
  const address = new URL(link.href);
  if (isOfThisDraft) address.searchParams.set("draft", draftIn(location));
  location.assign(address);
});

// Leaving in any other way within the autosave's delay must not lose them either.
let editsAtLeaving = 0;
function saveBeforeLeaving(event) {
  if (leaving || edits === savedEdits) return;
  isUnloading ||= event.type === "beforeunload";
  const body = changes().toString();
  const outlivesPage = body.length < MAX_KEEPALIVE_BYTES;
  const isInTrouble = !navigator.onLine || form.querySelector("[data-trouble=failed]:not([hidden])");
  if (editsAtLeaving !== edits) writes = Promise.all([writes, store(outlivesPage)]);
  editsAtLeaving = edits;
  try {
    // A reload may be served before that request arrives, so the draft's next page in this tab repeats it.
    if (outlivesPage && !isInTrouble) sessionStorage.setItem(onItsWay(), JSON.stringify([formUrl, body]));
    else localStorage.setItem(ownUnsent, JSON.stringify([formUrl, body]));
  } catch {
    // There is no room, so the browser asks before it leaves.
    event.preventDefault();
  }
}

addEventListener("beforeunload", saveBeforeLeaving);
document.addEventListener("visibilitychange", (event) => document.hidden && saveBeforeLeaving(event));
addEventListener("pageshow", (event) => event.persisted && location.reload());

// Arriving

async function sendUnsent(storage, key) {
  const [url, unsent] = JSON.parse(storage.getItem(key));
  const body = new URLSearchParams(unsent);
  body.set("csrfmiddlewaretoken", changes().get("csrfmiddlewaretoken"));
  form.inert = true;
  const answer = await post(url, body);
  if (!answer.ok) return void (form.inert = false);
  storage.removeItem(key);
  if (storage === sessionStorage || draftIn(url) === draftIn(location)) follow(draftIn(answer.headers.get("Content-Location")));
  location.reload();
}

// A button may have given this tab a draft of its own, too.
const left = sessionStorage.getItem("left");
sessionStorage.removeItem("left");
if (left && left === draftIn(document.referrer || "/") && left !== draftIn(location)) {
  sessionStorage.setItem(`after ${left}`, draftIn(location));
}

const successor = sessionStorage.getItem(`after ${draftIn(location)}`);
if (successor && performance.getEntriesByType("navigation")[0]?.type === "back_forward") {
  let latest = successor;
  for (let next; (next = sessionStorage.getItem(`after ${latest}`)); ) latest = next;
  location.replace(addressOf(latest));
} else if (sessionStorage.getItem(onItsWay())) {
  sendUnsent(sessionStorage, onItsWay());
} else {
  const key = Object.keys(localStorage).find((one) => one.startsWith(UNSENT));
  if (key) sendUnsent(localStorage, key);
}

// On a slow line, somebody may have answered before this script came.
function isAsServed(input) {
  if (input.options) return input.selectedIndex === Math.max(0, [...input.options].findIndex((one) => one.defaultSelected));
  return ["radio", "checkbox"].includes(input.type) ? input.checked === input.defaultChecked : input.value === input.defaultValue;
}

for (const input of form.querySelectorAll("input, select:has(option), textarea")) {
  if (!isAsServed(input)) input.dispatchEvent(new Event("input", { bubbles: true }));
}

// A "Change" link may point at a folded question.
const target = document.getElementById(decodeURIComponent(location.hash.slice(1)));
if (target?.closest("details")) target.closest("details").open = true;
