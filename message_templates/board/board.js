// Keeps the page's parts as the server renders them, runs the clocks, and says when it cannot.

const SILENCE = 10_000; // ms without an event; the server sends one every four seconds
const ROW = 4; // px, as in the style of .packed
const { body, documentElement: root } = document;
const [main, lost, shut, live, clock] = ["main", "#lost", "#shut", "#live", "#clock"].map((s) => document.querySelector(s));
const local = new Intl.DateTimeFormat("en-GB", { timeZone: body.dataset.zone, timeStyle: "medium" });
const zone = new Intl.DateTimeFormat("en-US", { timeZone: body.dataset.zone, timeZoneName: "short" });

let events;
let told = Date.parse(body.dataset.now); // the server's time, since a display's own clock may be wrong
let heard = performance.now();
let tried = heard;

function connect() {
  events?.close();
  tried = performance.now();
  events = new EventSource(body.dataset.events);
  events.onmessage = ({ data }) => show(JSON.parse(data));
  events.onerror = async () => {
    const refused = events.readyState === EventSource.CLOSED;
    setLive(false);
    const status = refused && (await fetch(location.href, { method: "HEAD" }).catch(() => ({}))).status;
    if (status === 401 || status === 404) {
      main.replaceChildren();
      shut.hidden = false;
      lost.hidden = true;
    }
  };
}

function show({ now, order, parts }) {
  told = Date.parse(now);
  heard = tried = performance.now();
  const focused = document.activeElement.getAttribute("href");
  const hadFocus = main.contains(document.activeElement);
  const wanted = order.map((id) => (id in parts ? parse(parts[id]) : document.getElementById(id)));
  const stale = [...main.children].filter((part) => !wanted.includes(part));
  stale.forEach((part) => part.remove());
  wanted.forEach((part, index) => main.children[index] === part || main.insertBefore(part, main.children[index] ?? null));
  if (hadFocus && !main.contains(document.activeElement)) {
    [...main.querySelectorAll("a")].find((link) => link.getAttribute("href") === focused)?.focus({ preventScroll: true });
  }
  shut.hidden = true;
  setLive(true);
  tick();
  if (stale.length || Object.keys(parts).length) fit();
}

function parse(html) {
  const template = document.createElement("template");
  template.innerHTML = html; // escaped by the server
  return template.content.firstElementChild;
}

function setLive(isLive) {
  live.hidden = !isLive;
  lost.hidden = isLive || !shut.hidden;
  lost.querySelector("time").textContent = local.format(told);
  body.classList.toggle("stale", !isLive);
}

function tick() {
  const now = told + performance.now() - heard;
  clock.textContent = local.format(now);
  clock.nextElementSibling.textContent = zone.formatToParts(now).at(-1).value; // a wall outlasts summer time
  if (document.hidden) return;
  if (performance.now() - tried > SILENCE) { // a dead link raises no error
    setLive(false);
    connect();
  }
  for (const time of main.querySelectorAll("time.left")) {
    const left = Math.max(0, Math.ceil((Date.parse(time.dateTime) - now) / 1000));
    time.textContent = live.hidden ? "–:––" : `${Math.floor(left / 60)}:${String(left % 60).padStart(2, "0")}`;
  }
}

// Nobody scrolls a wall, so its type is as large as lets every mission fit.
function fit() {
  root.style.fontSize = "";
  pack();
  if (!("fit" in body.dataset) || innerWidth < 1200) return;
  for (let size = innerWidth / 76; size >= Math.max(10, innerWidth / 190); size *= 0.95) {
    root.style.fontSize = `${size}px`;
    pack();
    if (root.scrollHeight <= innerHeight) break;
  }
}

// Each card moves up under the shortest column, so that a small one leaves no hole beside a strike team.
function pack() {
  if (!main.matches(".board")) return;
  main.classList.add("packed");
  const gap = parseFloat(getComputedStyle(main).columnGap);
  const rows = [...main.children].map((part) => Math.ceil((part.offsetHeight + gap) / ROW));
  rows.forEach((span, index) => (main.children[index].style.gridRowEnd = `span ${span}`));
}

// A browser has few connections to one host, so a hidden tab gives its own back.
document.addEventListener("visibilitychange", () => {
  if (!document.hidden) return connect();
  events?.close();
  setLive(false);
});
addEventListener("resize", fit);
setInterval(tick, 500);
connect();
fit();
