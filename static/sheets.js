// Makes the editor's tables behave like a spreadsheet's. The server reads whatever is pasted, so there is one reader.

const editor = document.getElementById("editor");
const CELL = "tr.cells :is(input, select)";

function send(fields) {
  for (const [name, value] of Object.entries(fields)) {
    editor.append(Object.assign(document.createElement("input"), { type: "hidden", name, value }));
  }
  editor.requestSubmit();
}

editor.addEventListener("paste", (event) => {
  const text = event.clipboardData.getData("text/plain");
  const isSeveralCells = /[\t\n]/.test(text.replace(/\r?\n$/, ""));
  if (!event.target.matches(CELL) || !isSeveralCells) return;
  event.preventDefault();
  send({ go: "paste", pasted: text, pasted_at: event.target.name });
});

// Typing in the last row adds an empty one under it.
editor.addEventListener("input", ({ target }) => {
  const row = target.closest("tbody[data-row]");
  const table = row?.parentElement;
  if (!row || row.nextElementSibling || Number(table.dataset.room) <= 0) return;
  table.dataset.room -= 1;
  const [sheet, id] = row.dataset.row.split(".");
  const number = row.querySelector(".row-number").textContent;
  const fresh = row.cloneNode(true);
  const ownName = new RegExp(`${sheet}([.:])${id}\\b`);
  for (const element of [fresh, ...fresh.querySelectorAll("*")]) {
    element.removeAttribute("aria-invalid");
    for (const attribute of element.attributes) {
      attribute.value =
        attribute.name === "aria-label"
          ? attribute.value.replace(new RegExp(`${number}$`), Number(number) + 1)
          : attribute.value.replace(ownName, `${sheet}$1${Number(id) + 1}`);
    }
  }
  fresh.querySelector(".row-number").textContent = Number(number) + 1;
  fresh.querySelectorAll(CELL).forEach((cell) => (cell.value = ""));
  fresh.querySelectorAll(".note").forEach((note) => (note.textContent = ""));
  table.append(fresh);
});

editor.addEventListener("keydown", (event) => {
  const step = { Enter: event.shiftKey ? -1 : 1, ArrowDown: 1, ArrowUp: -1 }[event.key];
  const input = event.target;
  // The arrows belong to a list of suggestions, where there is one.
  if (!step || !input.matches("tr.cells input") || event.isComposing || (input.list && event.key !== "Enter")) return;
  event.preventDefault();
  const rows = [...input.closest("table").querySelectorAll("tr.cells")];
  const column = input.closest("td").cellIndex;
  for (let at = rows.indexOf(input.closest("tr")) + step; rows[at]; at += step) {
    const next = rows[at].cells[column].querySelector("input");
    if (next) return next.select(), next.focus();
  }
});

editor.querySelector("[data-sets-unit]")?.addEventListener("change", ({ target }) => {
  editor.querySelectorAll("[data-unit]").forEach((unit) => (unit.textContent = target.selectedOptions[0].text));
});

// A download leaves this page in place. editor.js would take its "submit" for leaving, and stop saving.
document.addEventListener(
  "submit",
  (event) => {
    if (!event.submitter?.matches("[data-download]")) return;
    event.stopPropagation();
    refreshCsrfToken(editor);
  },
  true,
);

// A file or a table to import goes only with the button that imports it.
editor.addEventListener("input", (event) => event.target.closest(".import") && event.stopPropagation(), true);
