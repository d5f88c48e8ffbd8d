// Shows what the player sends, and sends it the taps. Whatever comes from the show is set as text.

/** @typedef {{figure: string, caption: string, mood: "plain" | "fine" | "tight" | "late"}} Figure */
/** @typedef {{look: string, depth: number, marker: string | null, runs: {text: string, look: string}[]}} Paragraph */
/**
 * @typedef {object} Status
 * @property {string} scene
 * @property {string} title
 * @property {Figure} timer
 * @property {Figure | null} pace
 * @property {string | null} alert
 * @property {string | null} clip
 * @property {boolean} isBlank
 * @property {string} next
 * @property {string | null} picture
 */

/** The player beats each second, so it is lost after this many milliseconds of silence. */
const SILENCE = 2500;
const RETRY = 500;
/** The player refuses a tap that is older than this. */
const FRESH = 1500;
const LOST = "Lost the player. Trying again… If it was restarted, scan its new code.";
const UNANSWERED = "That tap may not have arrived. Look at the screen.";

const buttons = document.querySelectorAll("button");
const picture = /** @type {HTMLImageElement} */ (part("picture"));

/** @type {EventSource | undefined} */
let news;
/** How far the player's clock is ahead of the phone's. */
let lead = 0;
let watchdog = 0;

/** @param {string} id */
function part(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * A screen reader would say the words again if they were set again.
 * @param {string} id
 * @param {string | null} words
 */
function say(id, words) {
  if (part(id).textContent !== (words ?? "")) part(id).textContent = words;
  part(id).hidden = !words;
}

/**
 * @param {string} id
 * @param {Figure | null} figure
 */
function showFigure(id, figure) {
  part(id).hidden = !figure;
  if (!figure) return;
  part(id).className = figure.mood;
  part(id).children[0].textContent = figure.figure;
  part(id).children[1].textContent = figure.caption;
}

/** @param {Status} status */
function showStatus(status) {
  say("scene", status.scene);
  say("title", status.title);
  say("alert", status.alert);
  say("clip", status.clip);
  say("coming", status.next);
  showFigure("timer", status.timer);
  showFigure("pace", status.pace);
  part("blank").setAttribute("aria-pressed", String(status.isBlank));
  if (status.picture !== picture.getAttribute("src")) {
    picture.hidden = true;
    if (status.picture) picture.src = status.picture;
    else picture.removeAttribute("src");
  }
}

/** @param {Paragraph} paragraph */
function elementOf({ look, depth, marker, runs }) {
  const element = Object.assign(document.createElement("p"), { className: look, dir: "auto" });
  element.style.setProperty("--depth", String(depth));
  if (marker) element.dataset.marker = marker;
  for (const run of runs) {
    element.append(Object.assign(document.createElement("span"), { className: run.look, textContent: run.text }));
  }
  return element;
}

let shownNotes = "";

/**
 * The same notes come again after a break, and must then keep their place.
 * @param {string} json
 */
function showNotes(json) {
  if (json === shownNotes) return;
  shownNotes = json;
  part("notes").replaceChildren(...JSON.parse(json).map(elementOf));
  part("notes").scrollTop = 0;
}

/** @param {boolean} isLost */
function showLost(isLost) {
  buttons.forEach((button) => (button.disabled = isLost));
  if (document.body.classList.contains("lost") !== isLost) say("trouble", isLost ? LOST : null);
  document.body.classList.toggle("lost", isLost);
}

/**
 * @param {() => void} action
 * @param {number} milliseconds
 */
function unlessHeardFrom(action, milliseconds) {
  clearTimeout(watchdog);
  watchdog = setTimeout(action, milliseconds);
}

function lose() {
  news?.close();
  showLost(true);
  unlessHeardFrom(connect, RETRY);
}

function connect() {
  news?.close();
  news = new EventSource("news");
  unlessHeardFrom(lose, SILENCE);
  news.addEventListener("error", lose);
  news.addEventListener("status", (event) => showStatus(JSON.parse(event.data)));
  news.addEventListener("notes", (event) => showNotes(event.data));
  news.addEventListener("beat", (event) => {
    lead = Number(event.data) - Date.now();
    showLost(false);
    unlessHeardFrom(lose, SILENCE);
  });
}

/**
 * A tap is sent once and never queued: a slide that turned by itself a while later would be worse than none.
 * @param {string} button
 */
async function tap(button) {
  const [id] = crypto.getRandomValues(new Uint32Array(1));
  const patience = new AbortController();
  setTimeout(() => patience.abort(), FRESH);
  const sent = fetch(`tap/${button}/${Date.now() + lead}/${id}`, { method: "POST", signal: patience.signal });
  const hasCounted = await sent.then((answer) => answer.ok, () => false);
  if (hasCounted) navigator.vibrate?.(15);
  if (!document.body.classList.contains("lost")) say("trouble", hasCounted ? null : UNANSWERED);
}

buttons.forEach((button) => button.addEventListener("click", () => tap(button.id)));
picture.addEventListener("load", () => (picture.hidden = false));
// The next status then asks for the picture again.
picture.addEventListener("error", () => picture.removeAttribute("src"));
// A phone that has slept may hold a connection that is long dead.
document.addEventListener("visibilitychange", () => document.hidden || connect());
connect();
