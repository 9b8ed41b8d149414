// Says so if the browser cannot run the page. It keeps to the oldest JavaScript, which every browser can read.
if (!(window.WebAssembly && WebAssembly.compileStreaming && window.Worker && window.DecompressionStream &&
  window.TextDecoderStream && window.HTMLDialogElement && window.AbortSignal && AbortSignal.prototype.throwIfAborted)) {
  document.getElementById("start").style.display = "none";
  document.getElementById("notice").removeAttribute("hidden");
  document.getElementById("notice").textContent = "This browser is too old for grantplan, or has WebAssembly " +
    "turned off. Open this file in a current Edge, Chrome, Firefox or Safari, or use the grantplan program.";
}
