// The chief's phone, which also offers the sample's requests.
import { button, sync } from "./dom.js";
import { Phone } from "./phones.js";

export class Chief extends Phone {
  constructor(number, requests) {
    super(number);
    this.menu = document.querySelector("#chief .all");
    this.menu.append(...requests.map((text) => new Option(text.split(/ at |;(?!.*NEED)/)[0], text)));
    this.menu.onchange = () => {
      this.picked = this.menu.value;
      this.menu.value = "";
      this.drawRequest();
    };
    this.first = requests[0];
    document.querySelector("#chief .slots").append(this.node);
  }

  update(phone, commands) {
    if (phone.messages.filter(({ mine }) => mine).length > this.sent) this.picked = "";
    this.sent = phone.messages.filter(({ mine }) => mine).length;
    this.isIdle = !commands.length && !phone.urgency;
    this.drawRequest();
    super.update(phone, commands);
  }

  drawRequest() {
    const text = this.picked || (this.isIdle && this.first);
    sync(this.part(".request"), text ? [text] : [], () => button(text, "", () => this.text(text)));
  }
}
