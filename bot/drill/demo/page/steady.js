// The page changes by itself, and must not do so under the visitor's hand.
import { button, el } from "./dom.js";

const LINGER = { pointermove: 1200, wheel: 1200, pointerdown: 2500, keydown: 2500 }; // milliseconds
const SECOND_TAP = 1200;

const heldUntil = new WeakMap();
let pointer = null; // where the mouse is, or a finger last was

function notice(event) {
  const until = performance.now() + LINGER[event.type];
  const path = event.composedPath();
  for (const node of path) heldUntil.set(node, Math.max(until, heldUntil.get(node) ?? 0));
  if (event.type === "keydown") return;
  pointer = { x: event.clientX, y: event.clientY, path, until: event.pointerType === "touch" ? until : Infinity };
}
for (const type in LINGER) addEventListener(type, notice, { capture: true, passive: true });
document.documentElement.addEventListener("mouseleave", () => (pointer = null));

const isPointing = () => pointer && performance.now() < pointer.until;
const pointedAt = () => (isPointing() ? document.elementFromPoint(pointer.x, pointer.y) : null);

// The pointer was put on it, or it was used a moment ago.
export function isAttended(node) {
  return (isPointing() && pointer.path.includes(node)) || performance.now() < (heldUntil.get(node) ?? 0);
}

// A button that a change puts under the pointer waits a moment, so that a tap meant for the last one misses.
export function steadily(change) {
  const before = pointedAt()?.closest("button");
  change();
  const after = pointedAt()?.closest("button");
  if (!after || after === before || after.disabled) return;
  after.disabled = true;
  setTimeout(() => (after.disabled = false), SECOND_TAP);
}

// A scrolling list that goes to its news, unless somebody is in it. Then it holds still and offers to.
export class Feed {
  constructor(list) {
    this.list = list;
    this.offer = button("New message", "news", () => this.show());
    this.offer.hidden = true;
    list.after(el("div", "news-anchor", this.offer));
    // A list that is taken off the page forgets how far it was scrolled.
    list.addEventListener("scroll", () => list.isConnected && (this.top = list.scrollTop));
  }

  // `change` redraws the list, and returns the node that is newest in it.
  update(change) {
    const { list } = this;
    const spot = pointedAt();
    const marks = [];
    for (let node = spot; node !== list && list.contains(node); node = node.parentNode) {
      marks.push([node, node.getBoundingClientRect().top]);
    }
    const newest = change();
    const [mark, top] = marks.find(([node]) => node.isConnected) ?? [];
    if (mark) list.scrollTop += mark.getBoundingClientRect().top - top;
    if (newest !== this.newest) [this.newest, this.isBehind] = [newest, Boolean(newest)];
    if (this.isBehind && !isAttended(list) && !isAttended(this.offer)) this.show();
    if (this.isBehind && this.isInView()) this.isBehind = false;
    this.offer.hidden = !this.isBehind;
  }

  isInView() {
    const [news, frame] = [this.newest.getBoundingClientRect(), this.list.getBoundingClientRect()];
    return news.top >= frame.top && news.top + Math.min(news.height, frame.height / 2) <= frame.bottom;
  }

  // The start of a message is what matters most in it.
  show() {
    this.list.scrollTop += this.newest.getBoundingClientRect().top - this.list.getBoundingClientRect().top - 6;
    this.isBehind = false;
    this.offer.hidden = true;
  }

  restore() {
    this.list.scrollTop = this.top ?? 0;
  }
}
