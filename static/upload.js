// Shows how far a file has been sent and read, and refuses one that is too large before sending it.
// `server/uploads.py` is the other half.

// A smaller file is done before a bar could be read.
const WORTH_WATCHING = 2 ** 20;
const POLL_MS = 500;
let isSending = false;

function show(box, text, { percent, isError = false } = {}) {
  const bar = box.querySelector("progress");
  box.hidden = false;
  box.classList.toggle("error", isError);
  bar.hidden = isError;
  if (percent === undefined) bar.removeAttribute("value");
  else bar.value = percent;
  const status = box.querySelector("[role=status]");
  if (status.textContent !== text) status.textContent = text;
  box.querySelector("[data-percent]").textContent = percent === undefined ? "" : `${Math.floor(percent)}%`;
}

async function watchReading(box, key) {
  show(box, box.dataset.reading);
  while (isSending) {
    await new Promise((resume) => setTimeout(resume, POLL_MS));
    // Without an answer the bar only shows that work goes on.
    const { percent } = await fetch(`${box.dataset.watch}?upload=${key}`).then((answer) => answer.json()).catch(() => ({}));
    // The server forgets the figure once the file is read, a moment before its page comes.
    if (isSending && percent != null) show(box, box.dataset.reading, { percent });
  }
}

function follow(request, box) {
  const next = request.getResponseHeader("X-Upload-Next");
  if (next) {
    const address = new URL(next, location);
    const isThisPage = address.href.split("#")[0] === location.href.split("#")[0];
    location.assign(address);
    if (isThisPage && address.hash) location.reload();
    return;
  }
  // The form with its errors, or a page that says what went wrong.
  const main = request.response?.querySelector("main");
  if (!main) return show(box, box.dataset.failed, { isError: true });
  document.querySelector("main").replaceWith(main);
  main.tabIndex = -1;
  main.focus({ preventScroll: true });
  scrollTo(0, 0);
}

function send(form, submitter, box) {
  const key = [...crypto.getRandomValues(new Uint8Array(16))].map((byte) => byte.toString(16).padStart(2, "0")).join("");
  const request = new XMLHttpRequest();
  request.open("POST", submitter?.getAttribute("formaction") ?? form.getAttribute("action") ?? location.href);
  request.setRequestHeader("X-Upload", key);
  request.responseType = "document";
  request.upload.onprogress = ({ loaded, total }) => show(box, box.dataset.sending, { percent: (100 * loaded) / total });
  request.upload.onload = () => watchReading(box, key);
  request.onloadend = () => {
    isSending = false;
    follow(request, box);
  };
  isSending = true;
  show(box, box.dataset.sending, { percent: 0 });
  request.send(new FormData(form, submitter));
}

document.addEventListener("submit", (event) => {
  const { target: form, submitter } = event;
  if (event.defaultPrevented || (submitter?.getAttribute("formenctype") ?? form.enctype) !== "multipart/form-data") return;
  if (isSending) return event.preventDefault();
  const boxes = [...form.querySelectorAll(".upload")];
  const box = boxes.find((one) => one.parentElement.contains(submitter)) ?? boxes[0];
  const size = Math.max(0, ...[...form.querySelectorAll("[type=file]")].map((input) => input.files[0]?.size ?? 0));
  if (!box) return;
  if (size < WORTH_WATCHING) return show(box, box.dataset.reading);
  event.preventDefault();
  if (size > Number(box.dataset.limit)) show(box, box.dataset.tooLarge, { isError: true });
  else send(form, submitter, box);
});

addEventListener("pageshow", () => document.querySelectorAll(".upload").forEach((box) => (box.hidden = true)));
