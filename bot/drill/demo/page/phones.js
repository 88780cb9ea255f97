import { showForm } from "./dialogs.js";
import { button, el, fromTemplate, link, linked, local, setText, sync } from "./dom.js";
import { Feed } from "./steady.js";
import { onSend, tap } from "./taps.js";

export class Phone {
  static places = []; // where one can be

  constructor(number) {
    this.at = number;
    this.node = fromTemplate("phone");
    this.part = (selector) => this.node.querySelector(selector);
    this.feed = new Feed(this.part(".messages"));
    onSend(this.part("form"), (text) => this.text(text));
    this.part(".ring").onclick = ({ detail }) => detail < 2 && tap({ do: "ring", at: number });
    this.part(".pin").onclick = () => this.share();
    this.part(".switch input").onchange = ({ target }) => tap({ do: target.checked ? "fail" : "mend", at: number });
  }

  text(text) {
    return tap({ do: "text", at: this.at, text });
  }

  share() {
    const parts = [
      { id: "place", text: "Where the phone is", required: true, options: Phone.places },
      { id: "text", text: "Words to send with it, such as: barn fire", value: "", longest: 1600, options: [] },
    ];
    showForm({ title: "Share location", parts, submit: "Share" }, (answers, report) => tap({ do: "share", at: this.at, ...answers }, report));
  }

  // `offers` are texts that nobody has asked for, shown while no answer is owed.
  update(phone, offers = phone.reports) {
    const { node, part } = this;
    node.ariaLabel = part("h3").title = phone.name;
    setText(part("h3"), phone.name);
    setText(part(".detail"), phone.detail);
    if (this.failing !== phone.failing) part(".switch input").checked = this.failing = phone.failing;
    node.dataset.state = phone.count ? ["used", "asked", "calling"][phone.urgency] : "idle";
    const wasTalking = part(".call").contains(document.activeElement) || part(".ring") === document.activeElement;
    sync(part(".call"), phone.call ? [phone.call] : [], (call) => this.callScreen(call));
    part(".pin").hidden = !Phone.places.length;
    part(".ring").disabled = Boolean(phone.call);
    if (wasTalking && !part(".call").contains(document.activeElement)) (part(".call input") ?? part(".ring")).focus();
    sync(part(".replies"), phone.urgency && phone.replies.length ? phone.replies : [...phone.replies, ...offers], (text) => this.reply(text), (text) => text);
    this.feed.update(() => {
      sync(part(".messages"), phone.messages, message);
      return [...node.querySelectorAll(".bubble, .lost")].at(-1);
    });
  }

  reply(text) {
    const label = text.replace(/;.*/, "…");
    const node = button(label, `reply ${text.match(/\w+/)[0].toLowerCase()}`, () => this.text(text));
    return Object.assign(node, { title: label === text ? "" : text });
  }

  callScreen({ sid, status, said, keys, hears, number }) {
    const act = (label, style, what) => button(label, style, () => tap({ do: what, at: this.at, call: sid, text: label }));
    if (status === "ringing") {
      const choices = el("div", "row", act("Decline", "end", "hang up"), act("Answer", "start", "answer"));
      return el("div", "ringing", el("p", "caller", "Runcard is calling"), choices);
    }
    const keypad = el("div", "row", ...keys.map((key) => act(key, "key", "press")), act("End", "end", "hang up"));
    return el("div", "talking", Object.assign(el("p", "said", said), { tabIndex: 0 }), hears && this.mouthpiece(sid, number), keypad);
  }

  // Digits alone are keyed. Anything else is what the speech recogniser heard.
  mouthpiece(sid, takesANumber) {
    const label = takesANumber ? "Speak, or key digits" : "Speak";
    const input = Object.assign(el("input", ""), { name: "text", maxLength: 1000, autocomplete: "off", placeholder: label, ariaLabel: label });
    const form = el("form", "", input, Object.assign(el("button", "", "↑"), { ariaLabel: "Say it" }));
    onSend(form, (text) => tap({ do: /^[\d*]+#?$/.test(text.trim()) ? "press" : "speak", at: this.at, call: sid, text: text.trim() }));
    return form;
  }
}

function message({ kind, text, media, mine, lost, time }) {
  if (lost) return el("p", "event lost", `${time} A text failed to arrive`);
  if (kind === "key") return el("p", "event", `Pressed ${text}`);
  if (kind === "dial") return el("p", "event", `${time} Called Runcard`);
  if (!text && kind !== "text") return el("p", "event", `${time} Call from Runcard`);
  const spoken = kind !== "text";
  const attached = media && el("span", "", "\n", link(media.split("/").at(-1), local(media)));
  const stamp = el("time", "", spoken ? `said on a call, ${time}` : time);
  return el("p", `bubble ${mine ? "mine" : spoken ? "speech" : ""}`, el("span", "", ...linked(text)), attached, stamp);
}
