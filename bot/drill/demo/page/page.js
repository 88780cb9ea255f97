import { Chief } from "./chief.js";
import { showLetter } from "./dialogs.js";
import { button, el, setText, sync } from "./dom.js";
import { Phone } from "./phones.js";
import { Shelf } from "./shelf.js";
import { Channel, act } from "./slack.js";
import { Feed, steadily } from "./steady.js";
import { STOPPED, complain } from "./taps.js";

const byId = (id) => document.getElementById(id);
const [agencies, officials, slack] = [new Shelf("agencies", Phone), new Shelf("officials", Phone), new Shelf("slack", Channel)];
const mail = new Feed(byId("mail"));
let view, chief, offered;

function draw() {
  const on = (shelf) => view.phones.filter((phone) => phone.shelf === shelf);
  if (offered !== (offered = JSON.stringify(view.seats))) offerSeats();
  Phone.places = view.places;
  chief ??= new Chief(on("chief")[0].id, view.requests);
  chief.update(on("chief")[0], view.commands);
  agencies.update(on("agencies"));
  officials.update(on("officials"));
  if (view.channels.length) slack.update(view.channels);
  mail.update(() => sync(byId("mail"), view.mail, envelope).at(-1));
  setText(byId("plan"), view.plan);
  setText(byId("hint"), view.hint.text);
  Object.assign(byId("setup"), { href: view.setup, hidden: !view.setup });
  byId("request-form").hidden = !view.form;
}

function offerSeats() {
  for (const list of document.querySelectorAll(".seats")) {
    const links = view.seats.map(({ id, title, name }) => {
      const link = Object.assign(el("a"), { href: `as/${id}`, target: "console" });
      link.append(el("b", "", title), el("span", "", name));
      return link;
    });
    list.replaceChildren(el("p", "", "Work at the console, as one of these at a time:"), ...links);
  }
  byId("console").hidden = !view.seats.length;
  [byId("slack").hidden, byId("no-slack").hidden] = [!view.channels.length, view.channels.length > 0];
}

function envelope(letter) {
  const row = button("", "envelope", () => showLetter(letter));
  const attached = letter.files.length ? `${letter.files.length} attached. ` : "";
  row.append(el("b", "", letter.to), el("time", "", letter.time), el("span", "", attached + letter.subject));
  return row;
}

byId("show").onclick = () => {
  if (view.hint.at !== chief.at) return [agencies, officials, slack].forEach((shelf) => shelf.open(view.hint.at));
  chief.node.scrollIntoView({ block: "nearest" });
  chief.node.animate({ opacity: [0.4, 1] }, 400);
};
byId("request-form").onclick = () => {
  slack.open(view.form);
  act({ do: "say", at: view.form, text: "/runcard" });
};
byId("trouble").onclick = () => complain("");

const redraw = () => view && steadily(draw);
const events = new EventSource("events");
events.onopen = () => complain("");
events.onerror = () => complain(STOPPED);
events.onmessage = (event) => {
  const next = JSON.parse(event.data);
  if (view && view.run !== next.run) return location.reload(); // the demo was started anew
  view = next;
  redraw();
};
addEventListener("resize", redraw);
setInterval(redraw, 500); // what was held back under the pointer follows once it has left
