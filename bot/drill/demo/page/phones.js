import { button, draw, el, fromTemplate, onSend, tap } from "./dom.js";

// A call in hand outranks a phone that wants an answer, which outranks news.
export const urgency = (phone) => (phone.call?.status === "in-progress" ? 2 : phone.call || phone.replies.length ? 1 : 0);
const declined = (phone) => /^(no\b|2$)/i.test(phone.messages.findLast(({ mine }) => mine)?.text ?? "");
const byClaim = (a, b) => urgency(a) - urgency(b) || declined(b) - declined(a) || a.latest - b.latest;

// There are more phones than room, so a shelf shows a few and has a tab for each.
export class Shelf {
  constructor(id, size) {
    this.section = document.getElementById(id);
    this.size = size;
    this.phones = new Map();
    this.nodes = new Map();
    this.read = new Map(); // how many of each phone's messages have been on show
    this.shown = [];
  }

  update(phones, suggestions = []) {
    const before = this.phones;
    this.phones = new Map(phones.map((phone) => [phone.number, phone]));
    this.suggestions = suggestions;
    if (!this.shown.length) this.shown = phones.slice(0, this.size).map((phone) => phone.number);
    const unread = phones.filter((phone) => this.isUnread(phone) && !this.shown.includes(phone.number));
    for (const phone of unread.sort(byClaim).reverse()) {
      const spare = this.spare();
      const fresh = phone.latest !== before.get(phone.number)?.latest;
      // News takes only an empty phone's place: someone may be reading the others.
      const outranks = spare && (urgency(phone) ? byClaim(phone, spare) > 0 : !spare.latest);
      if (outranks && (fresh || urgency(phone) > urgency(spare))) this.swap(spare, phone);
    }
    this.draw();
  }

  isUnread(phone) {
    return phone.messages.length > (this.read.get(phone.number) ?? 0);
  }

  // The phone on show that can best give up its place. Never one with a half-typed text.
  spare() {
    const idle = this.shown.filter((number) => !this.nodes.get(number)?.querySelector("form input").value);
    return idle.map((number) => this.phones.get(number)).reverse().sort(byClaim)[0];
  }

  swap(leaving, coming) {
    this.shown[this.shown.indexOf(leaving.number)] = coming.number;
  }

  open(number) {
    const spare = this.spare() ?? this.phones.get(this.shown.at(-1));
    if (!this.shown.includes(number)) this.swap(spare, this.phones.get(number));
    this.draw();
  }

  draw() {
    const slots = this.section.querySelector(".slots");
    this.shown.forEach((number, place) => {
      if (!this.nodes.has(number)) this.nodes.set(number, build(number));
      const [node, phone, there] = [this.nodes.get(number), this.phones.get(number), slots.children[place]];
      if (there !== node) there ? there.replaceWith(node) : slots.append(node);
      fill(node, phone, this.suggestions, there !== node);
      this.read.set(number, phone.messages.length);
    });
    const tabs = this.section.querySelector(".tabs");
    if (!tabs) return;
    const labels = shortNames([...this.phones.values()].map((phone) => phone.name));
    const states = [...this.phones.values()].map((phone, index) => ({
      number: phone.number,
      name: phone.name,
      label: labels[index],
      shown: this.shown.includes(phone.number),
      state: urgency(phone) ? "asked" : this.isUnread(phone) ? "unread" : "",
    }));
    draw(tabs, states, () =>
      states.map(({ number, name, label, shown, state }) =>
        Object.assign(button(label, state, () => this.open(number)), { title: name, ariaPressed: shown }),
      ),
    );
  }
}

// Drops an ending that most of a shelf's names share, such as "Shift Commander".
function shortNames(names) {
  for (const words of [2, 1]) {
    const ending = " " + (names[0] ?? "").split(" ").slice(-words).join(" ");
    const sharing = names.filter((name) => name.endsWith(ending));
    if (sharing.length > Math.max(1, names.length / 2)) {
      return names.map((name) => (sharing.includes(name) ? name.slice(0, -ending.length) : name));
    }
  }
  return names;
}

function build(number) {
  const node = fromTemplate("phone");
  onSend(node.querySelector("form"), () => ({ do: "text", at: number }));
  node.querySelector(".switch input").onchange = ({ target }) =>
    tap({ do: target.checked ? "fail" : "mend", at: number });
  return node;
}

function fill(node, phone, suggestions, moved) {
  const at = phone.number;
  node.ariaLabel = node.querySelector("h3").textContent = phone.name;
  node.querySelector(".detail").textContent = phone.detail;
  node.querySelector(".switch input").checked = phone.failing;
  node.dataset.state = phone.call?.status ?? (phone.replies.length ? "asked" : phone.latest ? "used" : "idle");

  const offers = phone.replies.length ? phone.replies : suggestions;
  const offer = (text) => {
    const words = text.split(" ");
    const label = offers.length > 1 ? words.slice(0, 2).join(" ").replace(/;$/, "…") : text;
    return button(label, `reply ${words[0].toLowerCase()}`, () => tap({ do: "text", at, text }));
  };
  const [messages, call] = [node.querySelector(".messages"), node.querySelector(".call")];
  call.hidden = !phone.call;
  const changes = [
    draw(call, phone.call, () => (phone.call ? callScreen(at, phone.call) : [])),
    draw(node.querySelector(".replies"), offers, () => offers.map(offer)),
    draw(messages, phone.messages, () => phone.messages.map(bubble)),
  ];
  // The start of the newest message is what matters most in it.
  const newest = [...messages.querySelectorAll(".bubble")].at(-1);
  if (moved || changes.includes(true)) messages.scrollTop = (newest?.offsetTop ?? 0) - 6;
}

// The bot's public address is made up, so a link to its board or form is pointed at this server.
function linked(text) {
  const found = text.match(/https:\/\/runcard\.example(\/(?:board\/in|papers)\/[a-z2-7]+)/);
  if (!found) return [text];
  const link = Object.assign(el("a", "", found[0]), { href: found[1], target: "_blank" });
  return [text.slice(0, found.index), link, text.slice(found.index + found[0].length)];
}

function bubble({ kind, text, mine, lost, time }) {
  if (lost) return el("p", "event lost", `${time} A text failed to arrive`);
  if (kind === "call") return el("p", "event", `${time} Call from Runcard`);
  if (kind === "key") return el("p", "event", `Pressed ${text}`);
  const stamp = el("time", "", kind === "speech" ? `said on the call, ${time}` : time);
  return el("p", `bubble ${mine ? "mine" : kind}`, el("span", "", ...linked(text)), stamp);
}

function callScreen(at, { status, said }) {
  const hangUp = (label) => button(label, "end", () => tap({ do: "hang up", at }));
  if (status === "ringing") {
    const answer = button("Answer", "start", () => tap({ do: "answer", at }));
    return [el("p", "caller", "Runcard is calling"), el("div", "row", hangUp("Decline"), answer)];
  }
  const offered = new Set(said.match(/(?<=press )\d/gi));
  const keys = [...offered].map((text) => button(text, "key", () => tap({ do: "press", at, text })));
  return [el("p", "said", said), el("div", "row", ...keys, hangUp("End"))];
}
