// Presses "Continue" on a table until all its rows are estimated.

async function runSteps(form) {
  const [button, bar, text, failure] = ["button", "progress", "h2", ".error"].map((part) => form.querySelector(part));
  button.hidden = true;
  try {
    while (bar.value < bar.max) {
      const request = { method: "POST", body: new FormData(form), headers: { Accept: "application/json" } };
      const progress = await (await fetch(form.action, request)).json();
      bar.value = progress.done;
      text.textContent = progress.text;
    }
    location.reload();
  } catch {
    button.hidden = failure.hidden = false;
  }
}

document.querySelectorAll("form[data-steps]").forEach(runSteps);
