// The desk's own pages: sends each act without leaving the page, shows its answer, and runs the countdowns.

import { update } from "./steady.js";
import { listen, refresh } from "./watch.js";

const STARTLED = 600; // ms after a button has moved in which a finger cannot have meant it
const [answer, announce, bar, line, sure] = ["#answer", "#announce", "#bar", "#line", "#sure"].map((s) => document.querySelector(s));
const movedAt = new WeakMap();

let told = null; // the server's time, since a computer's own clock may be wrong
let heard = 0;
let own = null; // the part in which this person has just acted
let origin = null; // the form whose act is being confirmed

listen((news) => {
  [told, heard] = [Date.parse(news.now), performance.now()];
  if (line.form.elements._seen && !line.value) line.form.elements._seen.value = news.seen;
  if (!news.lists) return;
  const before = placesOfButtons();
  update(news.lists, own);
  if (own) uncover(); // what was added has pushed it down
  own = null;
  for (const [button, top] of placesOfButtons()) if (before.get(button) !== top) movedAt.set(button, performance.now());
  tick();
});

function placesOfButtons() {
  return new Map([...document.querySelectorAll(".acts button")].map((each) => [each, each.getBoundingClientRect().top]));
}

function tick() {
  if (told === null) return;
  const isCutOff = document.body.matches(".cut-off");
  for (const time of document.querySelectorAll("time.left")) {
    const left = Math.max(0, Math.ceil((Date.parse(time.dateTime) - told - performance.now() + heard) / 1000));
    time.textContent = isCutOff ? "–:––" : `${Math.floor(left / 60)}:${String(left % 60).padStart(2, "0")}`;
  }
}

// The second half of a double click, or a tap on what has just moved, would land on another button.
addEventListener("click", (event) => {
  const button = event.target.closest?.(".acts button");
  const isStartled = event.pointerType === "touch" && performance.now() - movedAt.get(button) < STARTLED;
  if (!button || !(event.detail > 1 || isStartled)) return;
  event.preventDefault();
  if (isStartled) show("Nothing was done: the page moved just then. Tap again.", true);
});

addEventListener("submit", async (event) => {
  const form = event.target;
  if (!("act" in form.dataset)) return;
  event.preventDefault();
  if (form.ariaBusy) return;
  const body = new URLSearchParams(new FormData(form, event.submitter));
  // The same one again after a failure, so that an act whose answer was lost is not done twice.
  body.set("_once", (form.dataset.once ||= crypto.getRandomValues(new Uint32Array(3)).join("-")));
  form.ariaBusy = "true";
  try {
    const reply = await fetch(form.getAttribute("action"), { method: "POST", body, signal: AbortSignal.timeout(15_000) });
    take(sure.contains(form) ? origin : form, reply, new DOMParser().parseFromString(await reply.text(), "text/html"), body);
    if (reply.status < 500) delete form.dataset.once;
  } catch {
    show("No answer from Runcard, so that may not have been done. It is safe to press it again. If it cannot wait, use the radio.", true);
  } finally {
    form.ariaBusy = null;
  }
});

function take(form, reply, page, sent) {
  const confirming = page.querySelector("#confirming");
  if (confirming) {
    origin = form;
    sure.replaceChildren(confirming);
    confirming.querySelector("a").onclick = (event) => (event.preventDefault(), sure.close());
    return sure.showModal();
  }
  sure.close();
  const typed = ["unit", "eta"].map((name) => sent.get(name)).filter(Boolean);
  const reason = page.querySelector("#reason") ?? `Runcard answered ${reply.status}. Check whether it was done.`;
  if (reply.status === 409 && typed.length) reason.append?.(`\nYou had typed: ${typed.join(", ")}`);
  show(reason, !reply.ok || Boolean(page.querySelector("[data-bad-news]")));
  // The next command may already be under way.
  if (reply.ok && (form !== line.form || line.value === sent.get("command"))) form.reset();
  if (reply.ok || reply.status === 409) {
    own = form.closest("[data-live] > *");
    if (form === line.form) line.form.elements._seen?.setAttribute("value", "");
    refresh();
  }
}

function show(said, isBad) {
  answer.firstElementChild.replaceChildren(said);
  answer.firstElementChild.tabIndex = 0; // it may scroll
  answer.classList.toggle("bad", isBad);
  answer.hidden = false;
  announce.textContent = answer.firstElementChild.textContent;
  uncover();
}

// The bar grows over the page, and must not hide the form that is in use.
function uncover() {
  const inUse = document.activeElement.closest(".columns input, .columns button, #more");
  const covered = inUse && inUse.getBoundingClientRect().bottom + 8 - bar.getBoundingClientRect().top;
  if (covered > 0) scrollBy(0, covered);
}

// A command is meant for the positions as they stood when it was begun.
line.addEventListener("input", () => line.value || refresh());
answer.lastElementChild.addEventListener("click", () => (answer.hidden = true));

addEventListener("keydown", (event) => {
  if (event.key === "Escape") answer.hidden = true;
  if (event.target.matches("input, textarea, select") || event.ctrlKey || event.metaKey || event.altKey || sure.open) return;
  if (event.key === "/") line.focus();
  else if (event.key === "n" || event.key === "N") document.querySelector("#top a[href$='/request']")?.click();
  else return;
  event.preventDefault();
});
setInterval(tick, 500);
