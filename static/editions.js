// The table editor: marks what is not saved yet, and warns before it is lost. The form works without it.

const editor = document.getElementById("editor");
let isLeavingToSave = false;

function isChanged(input) {
  if (input.type === "checkbox") return input.checked !== input.defaultChecked;
  return input.options ? !input.selectedOptions[0].defaultSelected : input.value !== input.defaultValue;
}

// A link to a cell's details must open the fold that holds them.
function revealTarget() {
  const fold = document.getElementById(decodeURIComponent(location.hash.slice(1)))?.closest("details");
  if (fold) fold.open = true;
}

editor.addEventListener("input", ({ target }) => target.classList.toggle("is-changed", target.name !== "reason" && isChanged(target)));
editor.addEventListener("submit", () => (isLeavingToSave = true));
addEventListener("beforeunload", (event) => {
  if (!isLeavingToSave && ("unsaved" in editor.dataset || editor.querySelector(".is-changed"))) event.preventDefault();
});
addEventListener("hashchange", revealTarget);
revealTarget();
