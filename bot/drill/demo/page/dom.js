// Strings only ever enter the page as text nodes, so nothing that anyone types can become markup.
export function el(tag, className, ...children) {
  const node = document.createElement(tag);
  node.className = className;
  node.append(...children.filter(Boolean));
  return node;
}

export function button(label, className, act) {
  // Buttons change at once, so the second half of a double click on GO would land on DISREGARD.
  const onclick = (event) => event.detail < 2 && act();
  return Object.assign(el("button", className, label), { type: "button", onclick });
}

export function fromTemplate(id) {
  return document.getElementById(id).content.firstElementChild.cloneNode(true);
}

const drawn = new WeakMap();

// Redraws only when the data differ, so that a button is not replaced under the pointer. True if it did.
export function draw(node, data, children) {
  const json = JSON.stringify(data);
  if (drawn.get(node) === json) return false;
  drawn.set(node, json);
  node.replaceChildren(...children());
  return true;
}

export function complain(words) {
  const trouble = document.getElementById("trouble");
  trouble.textContent = words;
  trouble.hidden = !words;
}

export const STOPPED = "The demo has stopped. Start it again with make demo.";

export async function tap(what) {
  try {
    const headers = { "Content-Type": "application/json" };
    const response = await fetch("tap", { method: "POST", headers, body: JSON.stringify(what) });
    complain(response.ok ? "" : await response.text());
    return response.ok;
  } catch {
    complain(STOPPED);
    return false;
  }
}

// Sends what is typed in a form, and puts it back if it could not be sent.
export function onSend(form, describe) {
  form.onsubmit = async (event) => {
    event.preventDefault();
    const input = form.elements.text;
    const text = input.value;
    if (!text.trim()) return;
    input.value = "";
    if (!(await tap({ ...describe(text), text }))) input.value ||= text;
  };
}
