// On every page of the console: asks for news, which shows that this screen is there, and sounds the queue.

const PATIENCE = 10_000; // ms; the server answers within four seconds
const PAUSE = 2000; // ms after a failure
const { console: root, token, page } = document.body.dataset;
const [signals, waiting, sound, lost] = ["#signals", "#waiting", "#sound", "#lost"].map((s) => document.querySelector(s));
const title = document.title;
const audio = new AudioContext();

let version = "";
let asking;
let alarmedAt = -Infinity;
let listener = () => {};

export function listen(given) {
  listener = given;
}

// Has the next answer come at once, and whole.
export function refresh() {
  version = "";
  asking?.abort("refresh");
}

async function watch() {
  for (;;) {
    const call = (asking = new AbortController());
    const timer = setTimeout(() => call.abort(), PATIENCE); // a dead link raises no error
    try {
      const body = new URLSearchParams({ _token: token, _page: page, _version: version });
      const answer = await fetch(`${root}/watch`, { method: "POST", body, signal: call.signal });
      if (!answer.ok) throw answer;
      const news = await answer.json();
      version = news.version;
      setTrouble("");
      ring(news.waiting);
      listener(news);
    } catch (fault) {
      if (call.signal.reason === "refresh") continue;
      version = "";
      setTrouble(
        { 401: "SIGNED OUT. Nothing reaches this screen. Sign in again from another tab; what you typed stays here.",
          403: "This browser has signed in as somebody else. Reload the page." }[fault.status] ??
          "CONNECTION LOST. Nothing reaches this screen, and it shows how things stood. Trying again.",
      );
      await new Promise((resume) => setTimeout(resume, PAUSE));
    } finally {
      clearTimeout(timer);
    }
  }
}

function setTrouble(text) {
  if (lost.textContent === text) return;
  lost.textContent = text;
  lost.hidden = !text;
  document.body.classList.toggle("cut-off", Boolean(text));
  if (!text) return;
  document.title = `CUT OFF · ${title}`;
  waiting.textContent = "Cut off";
  play([330, 220]);
}

// What is new sounds once, on whichever page it finds the person. An emergency sounds until somebody has it.
function ring(items) {
  const heard = new Set(JSON.parse(sessionStorage.heard ?? "[]"));
  const isUrgent = items.some((item) => item.urgent);
  if (isUrgent && performance.now() - alarmedAt > 3000) {
    alarmedAt = performance.now();
    play([988, 740, 988, 740, 988, 740]);
  } else if (items.some((item) => !heard.has(item.key))) {
    play([660, 880]);
  }
  sessionStorage.heard = JSON.stringify(items.map((item) => item.key));
  document.title = items.length ? `(${items.length}) ${isUrgent ? "EMERGENCY · " : ""}${title}` : title;
  waiting.textContent = isUrgent ? "EMERGENCY" : items.length ? `${items.length} waiting` : "None waiting";
  waiting.classList.toggle("loud", items.length > 0);
}

const isMuted = () => Boolean(sessionStorage.muted);
const isAudible = () => audio.state === "running" && !isMuted();

function play(pitches) {
  if (!isAudible()) return;
  pitches.forEach((frequency, index) => {
    const start = audio.currentTime + index * 0.2;
    const [tone, loudness] = [new OscillatorNode(audio, { frequency, type: "triangle" }), new GainNode(audio)];
    loudness.gain.setValueAtTime(0.5, start);
    loudness.gain.exponentialRampToValueAtTime(0.02, start + 0.19);
    tone.connect(loudness).connect(audio.destination);
    tone.start(start);
    tone.stop(start + 0.19);
  });
}

function showSound() {
  sound.textContent = isAudible() ? "Sound is on" : "Sound is OFF";
  sound.title = isAudible() ? "Turn it off" : "Turn it on";
  sound.classList.toggle("off", !isAudible());
}

sound.addEventListener("click", async () => {
  sessionStorage.muted = isAudible() ? "yes" : "";
  showSound();
  await audio.resume();
  play([660, 880]);
});
// A browser lets a page make no sound until it has been touched.
for (const touch of ["click", "keydown"]) addEventListener(touch, (event) => event.target === sound || audio.resume());
// An Enter that is held down would press whatever the next page offers, such as GO.
addEventListener("keydown", (event) => event.key === "Enter" && event.repeat && event.preventDefault());
audio.addEventListener("statechange", showSound);
navigator.locks?.request("desk", { mode: "shared" }, () => new Promise(() => {})); // or a hidden tab is put to sleep

waiting.textContent = "Connecting";
signals.hidden = false;
showSound();
watch();
