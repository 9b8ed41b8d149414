// Starts the compiled program that comes as the first message. It follows Go's wasm_exec.js in the worker's source.
onmessage = async ({ data: program }) => {
  let printed = ""; // the Go runtime says why it ends only on standard error
  fs.writeSync = (_, bytes) => {
    if (printed.length < 2000) printed += new TextDecoder().decode(bytes);
    return bytes.length;
  };
  const go = new Go();
  go.exit = () => postMessage({ fault: printed });
  try {
    await go.run(await WebAssembly.instantiate(program, go.importObject));
  } catch (error) {
    postMessage({ fault: String(error) });
  }
};
