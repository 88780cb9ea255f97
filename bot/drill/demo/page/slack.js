import { confirmed, showForm } from "./dialogs.js";
import { button, download, el, fromTemplate, linked, setText, sync } from "./dom.js";
import { Feed, isAttended } from "./steady.js";
import { onSend, tap } from "./taps.js";

export async function act(what) {
  const result = await tap(what);
  if (result.parts) showForm(result, (answers, report) => tap({ do: "submit", at: what.at, answers }, report));
  return result;
}

export class Channel {
  constructor(id) {
    this.at = id;
    this.node = fromTemplate("channel");
    this.part = (selector) => this.node.querySelector(selector);
    this.feed = new Feed(this.part(".posts"));
    this.form = this.part("form");
    this.where = this.form.elements.post;
    this.where.onchange = () => (this.isChosen = true);
    // Slack runs no command in a thread.
    onSend(this.form, (text) => act({ do: "say", at: id, text, post: text.startsWith("/") ? "" : this.where.value }));
  }

  update({ name, detail, posts }) {
    this.node.ariaLabel = this.part("h3").title = name;
    setText(this.part("h3"), name);
    setText(this.part(".detail"), detail);
    this.feed.update(() => {
      this.drawPosts(this.part(".posts"), posts);
      return this.node.querySelector(`[data-ts="${newsIn(posts)}"]`);
    });
    this.drawWhere(this.at.startsWith("D") ? [] : posts.filter((post) => post.bot && !post.private));
  }

  // It follows the newest thread only until the visitor has a place in mind.
  drawWhere(threads) {
    const { where, form } = this;
    const chosen = where.value;
    const choices = [...threads.map((post) => [post.ts, `Thread: ${post.blocks[0].text}`]).reverse(), ["", "Channel"]];
    const options = sync(where, choices, ([ts]) => new Option("", ts), ([ts]) => ts);
    options.forEach((option, index) => setText(option, choices[index][1].slice(0, 70)));
    const isHeld = this.isChosen || form.elements.text.value || (chosen && isAttended(form));
    const wanted = isHeld ? chosen : choices[0][0];
    if (where.value !== wanted) where.value = wanted;
    where.title = where.selectedOptions[0].text;
    where.hidden = this.at.startsWith("D");
    form.elements.text.placeholder = where.hidden ? "Message, or /runcard" : wanted ? "Reply, such as MENU" : "/runcard STATUS";
  }

  drawPosts(list, posts) {
    const nodes = sync(list, posts, () => fromTemplate("post"), ({ ts }) => ts);
    posts.forEach((post, index) => {
      const [byline, blocks, files, thread] = nodes[index].children;
      nodes[index].dataset.ts = post.ts;
      nodes[index].classList.toggle("bot", post.bot);
      setText(byline.children[0], post.author);
      setText(byline.children[1], post.time + (post.private ? ", only visible to you" : post.edited ? ", edited" : ""));
      sync(blocks, post.blocks, (block) => this.block(post.ts, block), keysByContent());
      sync(files, post.files, download);
      this.drawPosts(thread, post.replies ?? []);
    });
  }

  block(post, { type, text, buttons }) {
    const clickable = ({ label, style, key, confirm }) =>
      button(label, style, async () => {
        if (!confirm || (await confirmed(confirm))) act({ do: "click", at: this.at, post, button: key });
      });
    return el("div", `block ${type}`, ...linked(text), buttons.length && el("div", "buttons", ...buttons.map(clickable)));
  }
}

// A block is the same one when those above it go.
function keysByContent() {
  const seen = [];
  return (block) => {
    const json = JSON.stringify(block);
    seen.push(json);
    return json + seen.filter((each) => each === json).length;
  };
}

// A thread's running log is not news, or the card above it would never be seen. What is typed, asked or
// attached there is, and so is the answer to what was typed.
function newsIn(posts) {
  const isNews = (reply, index, all) =>
    !reply.bot || all[index - 1]?.bot === false || reply.files.length || reply.asks;
  return posts.flatMap((post) => [post, ...post.replies.filter(isNews)]).map(({ ts }) => ts).sort().at(-1);
}
