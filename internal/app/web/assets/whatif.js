// Turns the forms of whatif.html into what-ifs. The server reads and checks their text, as it does that of the flags.
"use strict";

// editText gives a form's fields as its flag takes them: "Postdoc, salary 52000, from 2028-03".
function editText(form) {
  const fields = [...new FormData(form)].filter(([, value]) => value.trim());
  return fields.map(([part, value]) => (part === "name" ? "" : part + " ") + value.trim()).join(", ");
}

// tryEdits plans with a query, and leaves the forms as they were typed, so that one figure is easily changed.
function tryEdits(query) {
  if (!$("whatifs").reportValidity()) return;
  run(async (signal) => {
    const forms = $("edit-forms");
    await plan(query.toString(), signal);
    $("edit-forms").replaceWith(forms);
    ($("answer") ?? forms.querySelector("summary")).focus();
  });
}

$("result").addEventListener("submit", (event) => {
  const kind = event.target.dataset.kind;
  if (!kind) return;
  const query = new URLSearchParams(whatIfs());
  const opening = new FormData(event.target).get("name").trim().toLowerCase() + ", ";
  for (const earlier of query.getAll(kind)) {
    if (earlier.toLowerCase().startsWith(opening)) query.delete(kind, earlier); // a second try replaces the first
  }
  query.append(kind, editText(event.target));
  tryEdits(query);
});

$("result").addEventListener("click", ({ target }) => {
  if (!target.dataset.edit) return;
  const query = new URLSearchParams(whatIfs());
  query.delete(target.dataset.edit, target.value);
  tryEdits(query);
});
