// Keeps the page in step with the inspection. All state is the server's, but for unsent typing.
const PAUSE = 400;
const SCANNED = 150; // ms; an Enter this soon after a letter comes from a barcode scanner
const home = document.body.dataset.home;
const served = new Map([...parts(document)].map((part) => [part.id, part.outerHTML]));
let sending = false;
let asked = 0; // a reply that was overtaken is dropped
let lastLetter = -Infinity;

function parts(page) {
  return page.querySelectorAll("[data-part]");
}

function byId(id) {
  return document.getElementById(id);
}

function fields() {
  return [...document.querySelectorAll("#prompt input:not([type=hidden])")];
}

function promptId() {
  return document.querySelector("[name=prompt]")?.value;
}

function saveDraft() {
  const values = fields().map((field) => (field.type === "checkbox" ? field.checked : field.value));
  sessionStorage.setItem("draft", JSON.stringify({ prompt: promptId(), values }));
}

function openPrompt() {
  const draft = JSON.parse(sessionStorage.getItem("draft"));
  if (draft && draft.prompt === promptId()) {
    fields().forEach((field, i) => (field[field.type === "checkbox" ? "checked" : "value"] = draft.values[i]));
  }
  const wrong = document.querySelector("[aria-invalid]");
  const first = wrong ?? document.querySelector("[data-focus]") ?? document.querySelector(".request");
  scrollTo(0, 0);
  first?.focus({ preventScroll: !wrong });
  first?.select?.(); // so that the next scan replaces a refused one
}

function show(text) {
  const page = new DOMParser().parseFromString(text, "text/html");
  if (!page.getElementById("task")) throw new Error("not the inspection's page");
  const before = promptId();
  for (const part of parts(page)) {
    if (served.get(part.id) !== part.outerHTML) {
      served.set(part.id, part.outerHTML);
      byId(part.id).replaceWith(part);
    }
  }
  document.title = page.title;
  if (promptId() !== before) openPrompt();
  return page;
}

async function load(address, options = {}) {
  const mine = ++asked;
  try {
    const reply = await fetch(address, { ...options, signal: AbortSignal.timeout(10000) });
    const text = await reply.text();
    if (mine !== asked) return null;
    const page = show(text);
    byId("lost").hidden = true;
    return page;
  } catch {
    if (mine === asked) byId("lost").hidden = false;
    return null;
  }
}

async function poll() {
  if (!sending) await load(home);
  if (!byId("ended")) setTimeout(poll, PAUSE);
}

document.addEventListener("submit", async (event) => {
  event.preventDefault();
  const form = event.target;
  if (sending && form.id === "prompt") return;
  sending = document.body.classList.toggle("sending", true);
  const body = new URLSearchParams(new FormData(form, event.submitter));
  const page = await load(form.action, { method: "POST", body });
  if (page) byId("late").replaceWith(page.getElementById("late"));
  sending = document.body.classList.toggle("sending", false);
});

// Nothing but a deliberate press may answer: no held key, no scan, no second half of a double click.
document.addEventListener("keydown", (event) => {
  const inField = event.target.matches("input");
  if (event.key === "Enter") {
    if (event.repeat || (!inField && event.timeStamp - lastLetter < SCANNED)) event.preventDefault();
  } else if (event.key === " ") {
    if (!inField && event.timeStamp - lastLetter < SCANNED) event.preventDefault();
  } else if (event.key.length === 1 && !event.ctrlKey && !event.metaKey) {
    lastLetter = event.timeStamp;
    if (!inField) document.querySelector("[data-scan]")?.focus();
  }
});

document.addEventListener("click", (event) => {
  if (event.detail > 1 && event.target.closest("#prompt button")) event.preventDefault();
  if (event.target.closest("[data-slow]")) byId("slow").hidden = false;
});

document.addEventListener("input", saveDraft);
openPrompt();
setTimeout(poll, PAUSE);
