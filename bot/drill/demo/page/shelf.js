// There are more phones and channels than room, so a shelf shows a few. It has a tab for each one that
// is in use, and a menu of them all.
import { button, setText, sync } from "./dom.js";
import { isAttended, steadily } from "./steady.js";

const READING = 8000; // milliseconds for which one that was asked for keeps its place

const byClaim = (a, b) => a.urgency - b.urgency || a.latest - b.latest;

export class Shelf {
  // A Card has a `node`, a `feed`, and `update(item)`.
  constructor(id, Card) {
    this.section = document.getElementById(id);
    [this.slots, this.tabs, this.menu] = [".slots", ".tabs", ".all"].map((part) => this.section.querySelector(part));
    this.Card = Card;
    this.cards = new Map();
    this.read = new Map(); // how many of each one's messages have been on show
    this.keptUntil = new Map();
    this.tabbed = new Set(); // in the order in which they came, so that no tab ever moves
    this.shown = [];
    this.menu.onchange = () => {
      const id = this.menu.value;
      this.menu.value = "";
      this.open(id);
    };
  }

  update(items) {
    this.items = new Map(items.map((item) => [item.id, item]));
    this.shown = this.shown.filter((id) => this.items.has(id)); // the console can take a phone away
    this.tabbed = new Set([...this.tabbed].filter((id) => this.items.has(id)));
    const room = Number(getComputedStyle(this.slots).getPropertyValue("--room"));
    while (this.shown.length > room) this.shown.splice(this.shown.indexOf((this.spare() ?? this.least()).id), 1);
    const waiting = () => items.filter(({ id }) => !this.shown.includes(id));
    this.shown.push(...waiting().slice(0, room - this.shown.length).map(({ id }) => id));
    for (const item of waiting().filter((each) => this.isUnread(each)).sort((a, b) => b.urgency - a.urgency)) {
      const spare = this.spare();
      // Mere news takes only an empty one's place: someone may be reading the others.
      if (spare && (item.urgency > spare.urgency || !spare.count)) this.swap(spare, item.id);
    }
    this.draw();
  }

  isUnread(item) {
    return item.count > (this.read.get(item.id) ?? 0);
  }

  least(ids = this.shown) {
    return ids.map((id) => this.items.get(id)).reverse().sort(byClaim)[0];
  }

  hasTyping(id) {
    return Boolean(this.cards.get(id)?.node.querySelector("[name=text]").value);
  }

  // The one on show that can best give up its place, if any is out of use.
  spare() {
    const isInUse = (id) =>
      this.hasTyping(id) || performance.now() < this.keptUntil.get(id) || (this.cards.has(id) && isAttended(this.cards.get(id).node));
    return this.least(this.shown.filter((id) => !isInUse(id)));
  }

  swap(leaving, id) {
    this.shown[this.shown.indexOf(leaving.id)] = id;
  }

  open(id) {
    if (!this.items.has(id)) return;
    const [spare, quietest] = [this.spare(), this.least(this.shown.filter((each) => !this.hasTyping(each))) ?? this.least()];
    const leaving = spare?.urgency <= quietest.urgency ? spare : quietest;
    if (!this.shown.includes(id)) this.swap(leaving, id);
    this.keptUntil.set(id, performance.now() + READING);
    steadily(() => {
      this.draw();
      this.cards.get(id).node.scrollIntoView({ block: "nearest" });
    });
    this.cards.get(id).node.animate({ opacity: [0.4, 1] }, 400);
  }

  draw() {
    for (const id of this.shown) if (!this.cards.has(id)) this.cards.set(id, new this.Card(id));
    const returning = this.shown.filter((id) => !this.cards.get(id).node.isConnected);
    sync(this.slots, this.shown, (id) => this.cards.get(id).node, (id) => id);
    for (const id of returning) this.cards.get(id).feed.restore();
    for (const id of this.shown) {
      this.cards.get(id).update(this.items.get(id));
      this.read.set(id, this.items.get(id).count);
    }
    this.drawMenu(this.drawTabs());
  }

  stateOf(item) {
    return item.urgency ? "asked" : this.isUnread(item) ? "unread" : "";
  }

  // Returns those for which there is no room.
  drawTabs() {
    const all = [...this.items.values()];
    for (const { id, count } of all) if (count || this.shown.includes(id)) this.tabbed.add(id);
    const items = [...this.tabbed].map((id) => this.items.get(id));
    const ending = sharedEnding(all.map(({ name }) => name));
    const tab = ({ id, name }) => Object.assign(button(name.replace(ending, ""), "", () => this.open(id)), { title: name });
    const tabs = sync(this.tabs, items, tab, ({ id }) => id);
    return items.filter((item, index) => {
      const node = Object.assign(tabs[index], { className: this.stateOf(item), ariaPressed: this.shown.includes(item.id) });
      node.inert = node.offsetTop + node.offsetHeight > this.tabs.clientHeight + 1;
      return node.inert && !this.shown.includes(item.id);
    });
  }

  drawMenu(hidden) {
    if (this.menu.matches(":focus") && isAttended(this.menu)) return;
    const states = hidden.map((item) => this.stateOf(item));
    this.menu.className = `all ${["asked", "unread"].find((state) => states.includes(state)) ?? ""}`;
    const marks = { asked: " (wants an answer)", unread: " (unread)", "": "" };
    const items = [...this.items.values()].sort((a, b) => a.name.localeCompare(b.name));
    const labels = [hidden.length ? `${hidden.length} more in use` : `All ${items.length}`];
    labels.push(...items.map((item) => item.name + marks[this.stateOf(item)]));
    const options = sync(this.menu, ["", ...items.map(({ id }) => id)], (id) => new Option("", id), (id) => id);
    options.forEach((option, index) => setText(option, labels[index]));
  }
}

// An ending that most of a shelf's names share, such as " Shift Commander".
function sharedEnding(names) {
  const endings = [2, 1].map((words) => " " + (names[0] ?? "").split(" ").slice(-words).join(" "));
  return endings.find((ending) => names.filter((name) => name.endsWith(ending)).length > Math.max(1, names.length / 2)) ?? "";
}
