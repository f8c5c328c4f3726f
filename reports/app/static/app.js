// Every page works without this. It sends forms without leaving the page, takes dropped files, and follows a run.
"use strict";

const one = (selector, within = document) => within.querySelector(selector);
let queue = Promise.resolve();
let fading;
let isUnsaved = false;

function say(nodes) {
  const message = one("#message");
  message.classList.add("floats");
  message.replaceChildren(...nodes);
  clearTimeout(fading);
  if (!one(".fault", message) && message.textContent.length < 140) {
    fading = setTimeout(() => message.replaceChildren(), 6000);
  }
}

function complain(text) {
  say([Object.assign(document.createElement("p"), { className: "fault", textContent: text })]);
}

// Shows the new page, with the focus, the scrolling and the open parts where they were.
function swap(page) {
  const focused = document.activeElement;
  const wasInMain = one("main").contains(focused);
  const before = [...document.querySelectorAll("main [id]")].map((old) => [old, old.scrollLeft, old.scrollTop]);
  const height = focused.getBoundingClientRect().top;
  const typed = isUnsaved && one("#details");
  one("main").replaceWith(one("main", page));
  if (typed) one("#details").replaceWith(typed);
  one("h1").replaceWith(one("h1", page));
  for (const [old, left, top] of before) {
    const fresh = document.getElementById(old.id);
    if (fresh && old.open && !old.closest(".corrections")) fresh.open = true;
    fresh?.scrollTo(left, top);
  }
  const again = document.getElementById(focused.id);
  if (again?.offsetParent) {
    again.focus({ preventScroll: true });
    scrollBy(0, again.getBoundingClientRect().top - height);
  } else if (wasInMain) {
    one("main").focus({ preventScroll: true });
  }
}

async function load(address, options) {
  let answer, page;
  try {
    answer = await fetch(address, options);
    page = new DOMParser().parseFromString(await answer.text(), "text/html");
  } catch {
    return complain("Wearline isn't answering, or the file can't be read.\nSee that its window is still open.");
  }
  if (answer.ok && options?.isDetails) isUnsaved = false;
  if (answer.ok && new URL(answer.url).pathname !== location.pathname) return location.assign(answer.url);
  // After a fault the page stays, with whatever was typed into it.
  if (answer.ok) swap(page);
  if (options || !answer.ok) say(one("#message", page).childNodes);
  if (answer.ok) follow();
  return answer.ok;
}

function follow() {
  clearTimeout(follow.timer);
  if (one("[data-follow]")) follow.timer = setTimeout(() => load(location.href), 500);
}

document.addEventListener("submit", (event) => {
  event.preventDefault();
  const form = event.target;
  const body = new FormData(form, event.submitter);
  const bytes = body.getAll("files").reduce((sum, file) => sum + file.size + 1000, 0);
  if (bytes > form.dataset.mostBytes) return complain(form.dataset.tooLarge);
  const address = form.getAttribute("action");
  queue = queue.then(async () => {
    document.body.classList.add("busy");
    const slow = setTimeout(() => say([Object.assign(document.createElement("p"), { className: "said", textContent: "Working…" })]), 700);
    const isSaved = await load(address, { method: "POST", body, isDetails: form.id === "details" });
    clearTimeout(slow);
    if (!isSaved && form.matches("[data-at-once]")) form.reset();
    document.body.classList.remove("busy");
  });
});

// A choice in a list is sent at once. Arrow keys pass through every choice, so they wait for Enter or Tab.
let isArrowing = false;
let waiting = null;

function sendWaiting() {
  const form = waiting;
  waiting = null;
  form?.requestSubmit();
}

document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") one("#message.floats")?.replaceChildren();
  if (event.key === "Escape") {
    waiting?.reset();
    waiting = null;
  }
  if (event.key === "Enter" && waiting) {
    event.preventDefault();
    sendWaiting();
  }
  isArrowing = event.target.matches("select") && event.key !== "Enter";
  setTimeout(() => (isArrowing = false));
});
document.addEventListener("focusout", sendWaiting);
document.addEventListener("change", (event) => {
  const picks = event.target.closest("[data-picks]");
  if (picks) document.getElementById(picks.dataset.picks).checked = true;
  waiting = event.target.closest("form[data-at-once]");
  if (!isArrowing) sendWaiting();
});

document.addEventListener("input", (event) => (isUnsaved ||= Boolean(event.target.closest("#details"))));
addEventListener("beforeunload", (event) => isUnsaved && event.preventDefault());

for (const name of ["dragover", "dragleave", "drop"]) {
  document.addEventListener(name, (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("dragging", name === "dragover");
    if (name === "drop" && one("#files")) {
      one("#files").files = event.dataTransfer.files;
      one("#files").form.requestSubmit();
    }
  });
}

follow();
