// Strings only ever enter the page as text nodes, so nothing that anyone types can become markup.
export function el(tag, className, ...children) {
  const node = document.createElement(tag);
  node.className = className;
  node.append(...children.filter(Boolean));
  return node;
}

export function button(label, className, act) {
  const onclick = (event) => event.detail < 2 && act(); // a double click is one answer
  return Object.assign(el("button", className, label), { type: "button", onclick });
}

export function fromTemplate(id) {
  return document.getElementById(id).content.firstElementChild.cloneNode(true);
}

export function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

const keys = new WeakMap();

// Makes a node's children match the items. One whose key is still there is kept, and with it any focus,
// selection or half-made click.
export function sync(parent, items, build, keyOf = (item, index) => `${index} ${JSON.stringify(item)}`) {
  const old = new Map([...parent.children].map((node) => [keys.get(node), node]));
  const nodes = items.map((item, index) => {
    const key = keyOf(item, index);
    const node = old.get(key) ?? build(item);
    keys.set(node, key);
    return node;
  });
  for (const node of [...parent.children]) if (!nodes.includes(node)) node.remove();
  nodes.forEach((node, place) => parent.children[place] === node || parent.insertBefore(node, parent.children[place] ?? null));
  return nodes;
}

const PUBLIC_URL = "https://runcard.example/"; // made up: the bot is really behind this server

export const local = (url) => (url.startsWith(PUBLIC_URL) ? `${location.origin}/${url.slice(PUBLIC_URL.length)}` : url);

export function link(label, href) {
  return Object.assign(el("a", "", label), { href, target: "_blank", rel: "noreferrer" });
}

export function linked(text) {
  const parts = text.split(/(https?:\/\/[^\s<>]*[^\s<>.,;:)])/);
  return parts.map((part, index) => (index % 2 ? link(local(part), local(part)) : part));
}

export function download({ name, url }) {
  return Object.assign(el("a", "file", name), { href: url, download: name });
}
