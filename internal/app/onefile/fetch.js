// Gives page.js a fetch that the handlers in a Web Worker answer, so that nothing leaves the browser.
"use strict";

globalThis.fetchFromWorker = (() => {
  // A busy worker reads no messages, so cancelling means ending it, and with it the results that it remembers. A
  // request that is about to finish is spared that, for this many milliseconds.
  const grace = 1000;

  const copies = new Map(); // the request that restores an upload in a new worker, by the upload's id
  let compiled, source; // of the worker: its program, and the address of its script
  let worker = null;
  let queue = Promise.resolve(); // the worker takes one request at a time

  // The program stands at the end of the file, so that the page shows while a slow drive is still being read.
  const program = new Promise((resolve) => addEventListener("DOMContentLoaded", resolve)).then(compile);
  program.catch((error) => $("start").offsetParent && notify(error.message)); // unless check.js has spoken

  async function compile() {
    try {
      const text = atob($("program").textContent);
      $("program").remove();
      const packed = new Uint8Array(text.length);
      for (let i = 0; i < text.length; i++) packed[i] = text.charCodeAt(i);
      const code = new Response(packed).body.pipeThrough(new DecompressionStream("gzip"));
      return await WebAssembly.compileStreaming(new Response(code, { headers: { "Content-Type": "application/wasm" } }));
    } catch (error) {
      throw explain(String(error), "grantplan cannot start. This file may be incomplete: copy it again. " +
        "If that does not help, try another browser, or use the grantplan program.");
    }
  }

  function explain(fault, otherwise) {
    return new Error(/out of memory|cannot allocate|allocation failed/i.test(fault)
      ? "The browser has run out of memory. Close other tabs and try again, or use the grantplan program, " +
        "which can plan larger workbooks."
      : `${otherwise} (${fault.split("\n")[0]})`);
  }

  // exchange sends the worker a message, and passes on each part of its answer.
  function exchange(message, receive) {
    return new Promise((resolve, reject) => {
      const broke = (fault) => reject(explain(fault, "A fault in grantplan has stopped it. Please report this."));
      worker.onerror = (event) => {
        event.preventDefault();
        broke(event.message ?? "the worker did not start");
      };
      worker.onmessage = ({ data: part }) => {
        if ("fault" in part) return broke(part.fault);
        receive?.(part);
        if (part.last) resolve(part);
      };
      worker.postMessage(message);
    });
  }

  async function start() {
    source ??= URL.createObjectURL(new Blob([$("worker").textContent], { type: "text/javascript" }));
    worker = new Worker(source);
    await exchange(compiled);
    for (const [id, copy] of copies) {
      await exchange(copy).catch((error) => {
        copies.delete(id); // or no worker could start again
        throw error;
      });
    }
  }

  function stop() {
    worker?.terminate();
    worker = null;
  }

  async function keepCopy(id) {
    const address = `copies/${id}`;
    const { headers, body } = await exchange({ method: "GET", address, type: "", body: new Uint8Array() });
    copies.set(id, { method: "PUT", address, type: headers["Content-Type"], body });
  }

  async function answer(message, receive) {
    if (message.method === "DELETE") copies.delete(message.address.split("/")[1]);
    if (!worker) await start();
    if (message.method !== "POST" || !/^uploads(\/\w+)?$/.test(message.address)) return exchange(message, receive);
    const upload = await exchange(message);
    if (upload.status === 200) await keepCopy(new TextDecoder().decode(upload.body));
    receive(upload);
  }

  // inTurn does some work with the worker after all earlier work. If it fails or is given up, the worker ends.
  function inTurn(work, signal) {
    const turn = queue.then(async () => {
      if (signal?.aborted) return;
      compiled = await program;
      try {
        await Promise.race([work(), aborted(signal).then(() => pause(grace)).then(() => signal.throwIfAborted())]);
      } catch (error) {
        stop();
        throw error;
      }
    });
    queue = turn.catch(() => {});
    return turn;
  }

  const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));
  const aborted = (signal) => new Promise((resolve) => {
    if (signal?.aborted) resolve();
    signal?.addEventListener("abort", resolve);
  });

  inTurn(start).catch(() => {}); // to be ready for the first drop, which tries again and reports a failure

  return async (address, { method = "GET", body, signal } = {}) => {
    const content = new Response(body); // it encodes a form as a request would
    const type = content.headers.get("Content-Type") ?? "";
    const message = { method, address, type, body: new Uint8Array(await content.arrayBuffer()) };
    return new Promise((resolve, reject) => {
      let parts, response;
      const stream = new ReadableStream({ start: (controller) => void (parts = controller) });
      const fail = (error) => {
        reject(error);
        parts.error(error);
      };
      const receive = ({ status, headers, body, last }) => {
        if (signal?.aborted) return;
        resolve((response ??= new Response(stream, { status, headers })));
        parts.enqueue(body);
        if (last) parts.close();
      };
      aborted(signal).then(() => fail(signal.reason));
      inTurn(() => answer(message, receive), signal).catch(fail);
    });
  };
})();
