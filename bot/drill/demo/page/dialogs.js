import { download, el, linked } from "./dom.js";

// Fills the dialog and opens it. Resolves to whether its main button closed it.
function show({ title, body, yes, no, onYes = () => true }) {
  const dialog = document.getElementById("dialog");
  const [heading, content, fault, cancel, agree] = ["h3", ".body", ".fault", ".no", ".yes"].map((part) => dialog.querySelector(part));
  heading.textContent = title;
  content.replaceChildren(...body);
  fault.textContent = "";
  Object.assign(cancel, { textContent: no, onclick: () => dialog.close("") });
  Object.assign(agree, { textContent: yes, hidden: !yes, disabled: false });
  dialog.querySelector("form").onsubmit = async (event) => {
    event.preventDefault();
    agree.disabled = true;
    if (await onYes(new FormData(event.target), (words) => (fault.textContent = words))) dialog.close("yes");
    agree.disabled = false;
  };
  // Escape is too easily pressed to throw typing away.
  dialog.oncancel = () => ![...new FormData(dialog.firstElementChild).values()].some(Boolean);
  dialog.returnValue = "";
  dialog.showModal();
  return new Promise((resolve) => (dialog.onclose = () => resolve(dialog.returnValue === "yes")));
}

export function confirmed({ title, text, confirm, deny }) {
  return show({ title, body: [el("p", "", text)], yes: confirm, no: deny });
}

export function showLetter({ subject, to, time, body, files }) {
  const parts = [el("p", "aside", `To ${to}, ${time}`), el("p", "", ...linked(body)), el("div", "files", ...files.map(download))];
  show({ title: subject, body: parts, no: "Close" });
}

// A form of Slack's. It stays open, with its typing, until `submit` has taken it.
export function showForm({ title, parts, submit: yes }, submit) {
  const onYes = (data, report) => submit(Object.fromEntries([...data].filter(([, value]) => value)), report);
  show({ title, body: parts.map(field), yes, no: "Cancel", onYes });
}

function field({ id: name, text, type, required, value, longest, options }) {
  if (!name) return el("p", "aside", text);
  const label = el("b", "", text, !required && el("span", "aside", " (optional)"));
  if (type === "checkboxes") {
    const box = (value) => el("label", "check", Object.assign(el("input", ""), { type: "checkbox", name, value }), value);
    return el("div", "field", label, ...options.map(box));
  }
  const control = options.length
    ? el("select", "", new Option("Choose", ""), ...options.map((option) => new Option(option)))
    : Object.assign(el("input", ""), { value, maxLength: longest });
  return el("label", "field", label, Object.assign(control, { name, required }));
}
