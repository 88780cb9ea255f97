// Brings a live list up to date without moving what is under the pointer or wiping what is being typed.
//
// Each child of a list is a part, with an id. Its `.state` always follows the server. Its `.acts` wait while
// they are in use, and if they are pressed meanwhile the server says what came first.

const AIMING = 800; // ms after it last moved for which a pointer may be on its way to a button
const CONTROL = "button, a, input, select, summary";
const drawn = new WeakMap(); // a part or its piece, and the markup that it was drawn from
const wanted = new Map(); // a list, and the markup that it should have

let pointer = null;
let isBehind = false;

addEventListener("pointermove", ({ pointerType, clientX: x, clientY: y }) => {
  pointer = pointerType === "touch" ? null : { x, y, at: performance.now() };
});
document.documentElement.addEventListener("pointerleave", () => (pointer = null));
setInterval(() => isBehind && redraw(), 250);

for (const part of document.querySelectorAll("[data-live] > *")) remember(part);

// With `own`, the part in which this person has just acted: that one changes at once.
export function update(lists, own) {
  for (const [id, markup] of Object.entries(lists)) wanted.set(document.getElementById(id), markup);
  redraw(own);
}

function redraw(own) {
  const aim = own ? null : aimed();
  const held = aim && document.elementFromPoint(aim.x, aim.y);
  for (const each of document.querySelectorAll(".pinned")) if (!aim) unpin(each);
  isBehind = Boolean(aim) && Boolean(document.querySelector(".pinned"));
  for (const [list, markup] of wanted) {
    if (drawn.get(list) === markup) continue;
    if (aim) pinAbove(aim, list);
    const isWhole = redrawList(list, parse(markup), held, own);
    drawn.set(list, isWhole ? markup : null);
    isBehind ||= !isWhole || Boolean(aim);
  }
  for (const each of document.querySelectorAll(".pinned")) each.classList.toggle("clipped", each.scrollHeight > each.clientHeight + 8);
}

function aimed() {
  const under = pointer && document.elementFromPoint(pointer.x, pointer.y);
  if (!under?.closest(".columns")) return null;
  return under.closest(CONTROL) || performance.now() - pointer.at < AIMING ? pointer : null;
}

// Whatever stands above the pointer, in its column, keeps its height.
function pinAbove({ x, y }, list) {
  const column = list.closest(".columns > *")?.getBoundingClientRect();
  if (!column || x < column.left || x > column.right) return;
  for (const each of [list, ...list.children, ...list.querySelectorAll(".state")]) {
    const { bottom, height } = each.getBoundingClientRect();
    if (bottom > y) continue;
    each.style.height = `${height}px`;
    each.classList.add("pinned");
  }
}

function unpin(element) {
  element.style.height = "";
  element.classList.remove("pinned", "clipped");
}

// True if the list now is all that it should be.
function redrawList(list, fresh, held, own) {
  const parts = [...list.children];
  const fixed = parts.filter((part) => !list.matches(".pinned") && (part.matches(".pinned") || part.contains(held)));
  let isWhole = true;
  for (const part of parts.filter((part) => !fresh.some(({ id }) => id === part.id))) {
    if (fixed.includes(part) || (part !== own && isTypedIn(part))) {
      part.classList.add("gone");
      isWhole = false;
    } else {
      if (part.contains(document.activeElement)) (part.nextElementSibling ?? part.previousElementSibling)?.focus({ preventScroll: true });
      part.remove();
    }
  }
  let last = fixed.at(-1); // nothing new goes above it
  for (const next of fresh) {
    let part = parts.find(({ id }) => id === next.id);
    if (part) isWhole = redrawPart(part, next, held, part === own) && isWhole;
    else remember((part = next));
    if (fixed.includes(part)) continue;
    let place = last ? last.nextElementSibling : list.firstElementChild;
    while (place?.matches(".gone")) place = place.nextElementSibling;
    // Moving a part would take the focus out of it.
    if (place !== part && !part.contains(document.activeElement)) list.insertBefore(part, place);
    last = part;
  }
  return isWhole && [...list.children].every((part, index) => part.id === fresh[index]?.id);
}

function redrawPart(part, next, held, isOwn) {
  const [state, acts] = [".state", ".acts"].map((piece) => [part.querySelector(piece), next.querySelector(piece)]);
  const isInUse = (piece) => !isOwn && piece.contains(held) && Boolean(held.closest(CONTROL));
  part.className = `${next.className} ${part.matches(".pinned") ? "pinned" : ""}`;
  if (!state[0] && !acts[0]) return refill(part, next);
  const isStateWhole = !state[0] || refill(...state, isInUse(state[0]));
  const isOutdated = acts[0] && !refill(...acts, isInUse(acts[0]) || (!isOwn && isTypedIn(acts[0])));
  part.classList.toggle("outdated", Boolean(isOutdated) || !isStateWhole);
  return isStateWhole && !isOutdated;
}

// False if it differs, and has to wait.
function refill(piece, next, mustWait) {
  if (drawn.get(piece) === next.innerHTML) return true;
  if (mustWait) return false;
  const opened = [...piece.querySelectorAll("details")].map((each) => each.open);
  const focused = piece.contains(document.activeElement) && document.activeElement;
  drawn.set(piece, next.innerHTML);
  piece.replaceChildren(...next.childNodes);
  piece.querySelectorAll("details").forEach((each, index) => (each.open ||= opened[index]));
  // Never to a button, which may now mean something else.
  const link = focused && [...piece.querySelectorAll("a")].find(({ href }) => href === focused.href);
  if (focused) (link ?? piece.closest("[data-live] > *")).focus({ preventScroll: true });
  return true;
}

function isTypedIn(piece) {
  const fields = [...piece.querySelectorAll("input:not([type=hidden])")];
  return fields.some((field) => field.value !== field.defaultValue || field === document.activeElement);
}

function remember(part) {
  for (const piece of [part, ...part.querySelectorAll(".state, .acts")]) drawn.set(piece, piece.innerHTML);
}

function parse(markup) {
  const template = document.createElement("template");
  template.innerHTML = markup; // escaped by the server
  return [...template.content.children];
}
