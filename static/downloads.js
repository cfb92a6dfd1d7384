// Shows that a report's file is being made. Without this script, the same links and form download it all the same.

const notice = document.querySelector(".making");
const underWay = new Set();

function nameIn(disposition) {
  const encoded = disposition.match(/filename\*=utf-8''([^;]+)/i);
  return encoded ? decodeURIComponent(encoded[1]) : disposition.match(/filename="(.*)"/)[1];
}

function save(file, name) {
  const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(file), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

// Returns the response once the server is no longer busy.
async function whenFree(address, options) {
  const response = await fetch(address, options);
  const seconds = Number(response.headers.get("Refresh"));
  if (response.status !== 429 || !seconds) return response;
  await new Promise((resolve) => setTimeout(resolve, seconds * 1000));
  return whenFree(response.url);
}

// `showRefusal` asks again in the ordinary way, for the page that says why there is no file.
async function download(address, options, showRefusal) {
  const key = `${address} ${options.body ?? ""}`;
  if (underWay.has(key)) return;
  underWay.add(key);
  notice.textContent = notice.dataset.making;
  let ending = "";
  try {
    const response = await whenFree(address, options);
    const disposition = response.headers.get("Content-Disposition");
    if (response.ok && disposition) save(await response.blob(), nameIn(disposition));
    else if (response.status === 503) ending = notice.dataset.failed;
    else showRefusal();
  } catch {
    ending = notice.dataset.failed;
  }
  underWay.delete(key);
  if (ending || !underWay.size) notice.textContent = ending;
}

document.addEventListener("click", (event) => {
  const link = event.target.closest(".downloads a[href^='report.']");
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
  event.preventDefault();
  const menu = link.closest("details");
  menu.open = false;
  menu.querySelector("summary").focus();
  download(link.href, {}, () => location.assign(link.href));
});

const form = document.querySelector("form.download-options");
let isOrdinary = false;

form?.addEventListener("submit", (event) => {
  if (isOrdinary) return;
  event.preventDefault();
  const { submitter } = event;
  // A form that is still wrong comes back with its errors.
  form.querySelectorAll(".banner-error, .error").forEach((error) => error.remove());
  form.querySelectorAll("[aria-invalid]").forEach((input) => input.removeAttribute("aria-invalid"));
  refreshCsrfToken(form);
  const answers = new URLSearchParams(new FormData(form, submitter));
  const showRefusal = () => {
    isOrdinary = true;
    form.requestSubmit(submitter);
    isOrdinary = false;
  };
  if (form.getAttribute("method") === "post") download(form.action, { method: "POST", body: answers }, showRefusal);
  else download(`${submitter?.getAttribute("formaction") ?? form.action}?${answers}`, {}, showRefusal);
});

// Switching the page's language loads the form anew, so its answers wait in the tab meanwhile.
if (form) {
  const key = `chapters ${form.getAttribute("action")}`;
  const inputs = [...form.querySelectorAll("textarea, input:not([type=hidden], [name=language])")];
  const waiting = JSON.parse(sessionStorage.getItem(key) ?? "[]");
  sessionStorage.removeItem(key);
  waiting.forEach((state, place) => Object.assign(inputs[place], state));
  document.querySelector("button[name=language]").addEventListener("click", () => {
    sessionStorage.setItem(key, JSON.stringify(inputs.map(({ value, checked }) => ({ value, checked }))));
  });
}
