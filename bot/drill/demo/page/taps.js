export const STOPPED = "The demo has stopped. Start it again with make demo.";

export function complain(words) {
  const trouble = document.getElementById("trouble");
  trouble.textContent = words;
  trouble.hidden = !words;
}

// Resolves to false if it was refused, and otherwise to the form that it opened, or true.
export async function tap(what, report = complain) {
  try {
    const headers = { "Content-Type": "application/json" };
    const response = await fetch("tap", { method: "POST", headers, body: JSON.stringify(what) });
    report(response.ok ? "" : await response.text());
    return response.status === 200 ? await response.json() : response.ok;
  } catch {
    report(STOPPED);
    return false;
  }
}

// Sends what is typed in a form, and puts it back if it could not be sent.
export function onSend(form, send) {
  form.onsubmit = async (event) => {
    event.preventDefault();
    const input = form.elements.text;
    const text = input.value;
    if (!text.trim()) return;
    input.value = "";
    if (!(await send(text))) input.value = `${text} ${input.value}`.trimEnd();
  };
}
