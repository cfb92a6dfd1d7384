// "Try it" on the API's reference page.

async function send(form) {
  const { path, body } = form.elements;
  const status = form.querySelector("output");
  const answer = form.querySelector(".api-answer");
  answer.hidden = true;
  if (/[{}]/.test(path.value)) {
    status.value = form.dataset.unfilled;
    return path.focus();
  }
  const headers = { "Accept-Language": document.documentElement.lang, "Content-Type": "application/json" };
  const token = document.getElementById("api-token").value.trim();
  if (token) headers.Authorization = `Bearer ${token}`;
  status.value = "…";
  try {
    // "same-origin" keeps the token from going anywhere else, whatever address is typed.
    const response = await fetch(path.value.trim(), { method: form.dataset.method, headers, body: body?.value, mode: "same-origin" });
    const text = await response.text();
    const isJson = text && response.headers.get("Content-Type")?.startsWith("application/json");
    status.value = `HTTP ${response.status}`;
    answer.textContent = isJson ? JSON.stringify(JSON.parse(text), null, 2) : text;
    answer.hidden = !text;
  } catch {
    status.value = form.dataset.failed;
  }
}

document.addEventListener("submit", (event) => {
  if (!event.target.matches(".api-try")) return;
  event.preventDefault();
  send(event.target);
});

// Not every browser opens the fold that a link leads to.
function reveal() {
  const target = document.getElementById(location.hash.slice(1));
  const fold = target?.closest("details");
  if (!fold || fold.open) return;
  fold.open = true;
  target.scrollIntoView();
}

addEventListener("hashchange", reveal);
reveal();
