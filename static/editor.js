// Around htmx's two requests, the live panel and the autosave: notes at the inputs, and what to do when one fails.

const form = document.getElementById("editor");
const panel = document.getElementById("panel");
const autosave = document.getElementById("autosave");
let edits = 0;
let savedEdits = 0;
let sentEdits = 0;
let leaving = false;

function showTrouble(kind) {
  form.querySelectorAll("[data-trouble]").forEach((box) => (box.hidden = box.dataset.trouble !== kind));
}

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

const retry = () => [panel, autosave].forEach((element) => htmx.trigger(element, "retry"));

form.addEventListener("input", () => (edits += 1));
form.addEventListener("submit", () => (leaving = true));
form.querySelector("[data-retry]").addEventListener("click", retry);
addEventListener("online", () => edits > savedEdits && retry());

form.addEventListener("htmx:confirm", (event) => {
  // A late autosave must not bring back a draft that the button has just saved or discarded.
  if (leaving) event.preventDefault();
  refreshCsrfToken(form);
});
panel.addEventListener("htmx:afterSwap", placeNotes);
panel.addEventListener("htmx:afterRequest", ({ detail }) => {
  panel.classList.toggle("is-stale", !detail.successful);
  if (!detail.successful) showTrouble("failed");
});
autosave.addEventListener("htmx:beforeSend", () => (sentEdits = edits));
autosave.addEventListener("htmx:afterRequest", ({ detail }) => {
  if (detail.successful) savedEdits = sentEdits;
  const allIsWell = detail.successful && !panel.classList.contains("is-stale");
  showTrouble(allIsWell ? "" : detail.xhr.status === 401 ? "signed-out" : "failed");
});

// While the database is away, the server says when to ask again.
let nextTry;
form.addEventListener("htmx:responseError", ({ detail: { xhr } }) => {
  if (xhr.status !== 503) return;
  clearTimeout(nextTry);
  nextTry = setTimeout(retry, 1000 * (Number(xhr.getResponseHeader("Retry-After")) || 5));
});

// Leaving within the autosave's delay must not lose the last keystrokes.
function saveBeforeLeaving() {
  if (leaving || edits === savedEdits) return;
  refreshCsrfToken(form);
  const body = new URLSearchParams(new FormData(form));
  fetch(location.pathname, { method: "POST", body, keepalive: true, headers: { "HX-Request": "true" } }).catch(() => {});
}

addEventListener("beforeunload", saveBeforeLeaving);
document.addEventListener("visibilitychange", () => document.hidden && saveBeforeLeaving());
addEventListener("pageshow", (event) => event.persisted && location.reload());

// A "Change" link may point at a folded question.
const target = document.getElementById(decodeURIComponent(location.hash.slice(1)));
if (target?.closest("details")) target.closest("details").open = true;
