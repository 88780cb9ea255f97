import { button, draw, el, fromTemplate, onSend, tap } from "./dom.js";

const nodes = new Map();

export function updateChannels(channels) {
  for (const channel of channels) {
    if (!nodes.has(channel.id)) nodes.set(channel.id, build(channel));
    fill(nodes.get(channel.id), channel);
  }
}

function build({ id, name, kind }) {
  const node = fromTemplate("channel");
  node.ariaLabel = node.querySelector("h3").textContent = name;
  node.querySelector(".detail").textContent = kind;
  const form = node.querySelector("form");
  // Slack runs no command in a thread.
  const thread = () => form.elements.post.value;
  onSend(form, (text) => ({ do: "say", at: id, post: text.startsWith("/") ? "" : thread() }));
  document.getElementById("channels").append(node);
  return node;
}

function fill(node, { id, posts }) {
  const list = node.querySelector(".posts");
  const [count, top] = [list.children.length, list.scrollTop];
  const typed = () => [...list.querySelectorAll(".post:not(.bot)")];
  const typedBefore = typed().length;
  const following = top > 0 && top + list.clientHeight >= list.scrollHeight - 4;
  if (draw(list, posts, () => posts.map((post) => article(id, post)))) {
    // A new post is read from its start. An edit leaves the reader where they were.
    list.scrollTop = posts.length > count ? list.lastChild.offsetTop : following ? list.scrollHeight : top;
    if (typed().length > typedBefore) list.scrollTop = typed().at(-1).offsetTop;
  }
  const threads = posts.filter((post) => post.bot && post.remark !== "only visible to you");
  const choices = threads.reverse().map((post) => [`Thread: ${post.blocks[0].text}`, post.ts]);
  draw(node.querySelector("select"), choices, () =>
    [...choices, ["Channel", ""]].map(([label, ts]) => new Option(label, ts)),
  );
}

function article(channel, post) {
  const click = ({ label, style, key }) =>
    button(label, style, () => tap({ do: "click", at: channel, post: post.ts, button: key }));
  const blocks = post.blocks.map(({ type, text, buttons }) =>
    el("div", `block ${type}`, text, buttons.length && el("div", "buttons", ...buttons.map(click))),
  );
  const byline = el("p", "byline", el("b", "", post.author), el("time", "", post.time), post.remark);
  const replies = (post.replies ?? []).map((reply) => article(channel, reply));
  return el("div", post.bot ? "post bot" : "post", byline, ...blocks, replies.length && el("div", "thread", ...replies));
}
