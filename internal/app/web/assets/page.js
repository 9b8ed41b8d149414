// Sends files and what-ifs to the server, and shows the HTML that comes back. The server escapes every name in it.
"use strict";

const $ = (id) => document.getElementById(id);

let upload = ""; // the server's name for the workbook and its exports
let sending = Promise.resolve(); // the latest files that are on their way
let shown = ""; // the what-ifs of the result on the screen, as a query
let running = null; // aborting it closes the request, which stops the solve

// request is the page's only way to the handlers. The single file has them in a worker, and brings its own fetch.
async function request(address, options) {
  const response = await (globalThis.fetchFromWorker ?? fetch)(address, options);
  if (!response.ok) throw new Error(await response.text());
  return response;
}

// save downloads a file under the name that the handler gives it.
async function save(address, signal) {
  const response = await request(address, { signal });
  const [, encoded, quoted, plain] = /filename(?:\*=utf-8''(.*)|="(.*)"|=(.*))/.exec(response.headers.get("Content-Disposition"));
  const link = document.createElement("a");
  link.download = encoded ? decodeURIComponent(encoded) : plain ?? quoted.replace(/\\(.)/g, "$1");
  link.href = URL.createObjectURL(await response.blob());
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000); // some browsers read it only after asking where to save
}

function notify(text) {
  $("notice").textContent = text;
  $("notice").hidden = !text;
  if (text) $("notice").scrollIntoView({ block: "nearest" });
}

function fail(error) {
  notify(error instanceof TypeError
    ? "grantplan did not take that. If it is still running, the files are too large or have changed: choose them again."
    : error.message);
}

function setBusy(busy) {
  $("working").hidden = !busy;
  $("working").querySelector("progress").removeAttribute("value");
  $("result").setAttribute("aria-busy", busy);
  $("again").hidden = busy || !upload || $("result").hasChildNodes();
}

// run does one piece of work at a time. A newer one cancels the older.
async function run(work) {
  running?.abort();
  const own = (running = new AbortController());
  notify("");
  setBusy(true);
  try {
    await work(own.signal);
  } catch (error) {
    if (running !== own) return;
    if (own.signal.aborted) notify("Cancelled.");
    else fail(error);
    setWhatIfs(shown); // so that the controls never claim what the figures do not show
  }
  if (running === own) setBusy(false);
}

// events yields the lines of JSON in a response as they arrive.
async function* events(response) {
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let part; !(part = await reader.read()).done; ) {
    const lines = (rest + part.value).split("\n");
    rest = lines.pop();
    yield* lines.map((line) => JSON.parse(line));
  }
}

async function plan(query, signal) {
  for await (const event of events(await request(`uploads/${upload}/result?${query}`, { signal }))) {
    if (event.error) throw new Error(event.error);
    if (event.html) return show(event.html, query);
    $("working").querySelector("progress").value = event.progress;
  }
  throw new Error("grantplan has stopped. Start it again.");
}

function show(html, query) {
  const focused = $("whatifs")?.contains(document.activeElement) && document.activeElement.id;
  $("result").innerHTML = html;
  setWhatIfs((shown = query));
  for (const link of document.querySelectorAll("[data-file]")) {
    link.href = `uploads/${upload}/files/${link.dataset.file}?${query}`;
  }
  $(focused || "name").focus({ preventScroll: Boolean(focused) });
}

function whatIfs() {
  const query = new URLSearchParams();
  for (const choice of document.querySelectorAll("[data-proposal]")) {
    if (choice.value) query.append(choice.value, choice.dataset.proposal);
  }
  if ($("scenario")?.value) query.set("scenario", $("scenario").value);
  if ($("scale").valueAsNumber !== 100) query.set("budget-scale", $("scale").valueAsNumber + "%");
  for (const edit of document.querySelectorAll("[data-edit]")) query.append(edit.dataset.edit, edit.value);
  return query.toString();
}

function setWhatIfs(text) {
  const query = new URLSearchParams(text);
  for (const choice of document.querySelectorAll("[data-proposal]")) {
    choice.value = ["won", "lost"].find((outcome) => query.getAll(outcome).includes(choice.dataset.proposal)) ?? "";
  }
  if ($("scenario")) $("scenario").value = query.get("scenario") ?? "";
  if ($("scale")) $("scale").value = parseFloat(query.get("budget-scale") ?? 100);
}

function clear() {
  shown = "";
  $("result").replaceChildren();
}

function forget() {
  if (upload) request(`uploads/${upload}`, { method: "DELETE", keepalive: true }).catch(() => {});
  upload = "";
  clear();
}

// send gives files to the server, which joins exports by themselves to the workbook that is already there.
async function send(files) {
  const body = new FormData();
  for (const file of files) body.append("file", file);
  const next = await (await request(upload ? `uploads/${upload}` : "uploads", { method: "POST", body })).text();
  forget();
  upload = next;
}

// take plans the chosen files. They wait for any that were chosen before them, which they may have to join.
function take(chosen) {
  if (!chosen.length) return;
  run(async (signal) => {
    clear();
    $("templates").open = false;
    sending = sending.catch(() => {}).then(() => send(chosen));
    await sending;
    await plan("", signal);
  });
}

async function tryExample(name) {
  take([new File([await (await request(`templates/${name}`)).blob()], name)]);
}

async function showMonths(subject) {
  $("months").querySelector("div").innerHTML = await (await request(`uploads/${upload}/months/${subject}?${shown}`)).text();
  $("months").showModal();
}

$("files").addEventListener("change", (event) => {
  take([...event.target.files]);
  event.target.value = ""; // so that the same file can be chosen again once it is corrected
});
document.addEventListener("dragover", (event) => {
  event.preventDefault();
  document.body.classList.add("dragging");
});
document.addEventListener("dragleave", () => document.body.classList.remove("dragging"));
document.addEventListener("drop", (event) => {
  event.preventDefault();
  document.body.classList.remove("dragging");
  take([...event.dataTransfer.files]);
});
document.addEventListener("click", (event) => {
  const { example, months } = event.target.dataset;
  if (example) tryExample(example).catch(fail);
  if (months) showMonths(months).catch(fail);
  if (event.target.matches("a[download]")) {
    event.preventDefault();
    const address = event.target.getAttribute("href");
    if ($("working").hidden) run((signal) => save(address, signal));
    else save(address).catch(fail); // without cancelling the work in hand
  }
});
$("result").addEventListener("change", (event) => {
  if (event.target.form === $("whatifs") && $("whatifs").reportValidity()) run((signal) => plan(whatIfs(), signal));
});
$("result").addEventListener("reset", () => run((signal) => plan("", signal)));
$("result").addEventListener("submit", (event) => event.preventDefault());
$("cancel").addEventListener("click", () => running.abort());
$("again").addEventListener("click", () => run((signal) => plan("", signal)));
$("close").addEventListener("click", () => $("months").close());
addEventListener("pagehide", forget);
