import { STOPPED, button, complain, draw, el } from "./dom.js";
import { Shelf, urgency } from "./phones.js";
import { updateChannels } from "./slack.js";

const shelves = { chief: new Shelf("chief", 1), agencies: new Shelf("agencies", 3), officials: new Shelf("officials", 3) };

const on = (view, shelf) => view.phones.filter((phone) => phone.shelf === shelf);
const mustDecide = (phone) => phone.replies.some((reply) => reply.startsWith("APPROVE"));

function update(view) {
  const [chief] = on(view, "chief");
  const paged = on(view, "agencies").some((phone) => phone.latest);
  const sent = paged || on(view, "officials").some((phone) => phone.latest);
  shelves.chief.update([chief], sent ? ["STATUS", "DISREGARD", view.suggestion] : [view.suggestion]);
  shelves.agencies.update(on(view, "agencies"));
  shelves.officials.update(on(view, "officials"));
  updateChannels(view.channels);
  draw(document.getElementById("mail"), view.mail, () => view.mail.map(envelope));
  document.getElementById("plan").textContent = view.plan;
  document.getElementById("hint").textContent = hint(view, chief, paged, on(view, "agencies"));
}

function hint(view, chief, paged, agencies) {
  if (view.phones.some((phone) => phone.call)) return "When a text fails or gets no answer, Runcard calls. Pick up, and press a key.";
  if (chief.replies.includes("GO")) return "Check the read-back, then tap GO.";
  if (on(view, "officials").some(mustDecide)) return "A coordinator has to decide first. Tap APPROVE on that phone.";
  if (!paged) return "Start here: send the chief's first text.";
  if (agencies.some(urgency)) return `Answer for each agency. A no, or ${view.wait} seconds of silence, goes to the next in line.`;
  return "Try STATUS or DISREGARD on the chief's phone, or type in a Slack thread.";
}

function envelope(mail) {
  const open = () => {
    const letter = document.getElementById("letter");
    letter.querySelector("h3").textContent = mail.subject;
    letter.querySelector(".to").textContent = `To ${mail.to}, ${mail.time}`;
    letter.querySelector(".body").textContent = mail.body;
    letter.showModal();
  };
  const row = button("", "envelope", open);
  row.append(el("b", "", mail.to), el("time", "", mail.time), el("span", "", mail.subject));
  return row;
}

const events = new EventSource("events");
events.onopen = () => complain("");
events.onmessage = (event) => update(JSON.parse(event.data));
events.onerror = () => complain(STOPPED);
