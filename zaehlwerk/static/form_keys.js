// The back button loads a form anew, with a new one-time key, and the browser fills in what was typed before.
// So the history entry remembers the key that was sent, and the form gets it back.
(() => {
  const keyFields = () => [...document.querySelectorAll("input[name=form_key]")];

  document.addEventListener("submit", ({ target }) => {
    const fields = keyFields();
    const position = fields.findIndex((field) => field.form === target);
    if (position < 0) return;
    const sentForm = { position, forms: fields.length, key: fields[position].value };
    history.replaceState({ ...history.state, sentForm }, "");
  });

  document.addEventListener("DOMContentLoaded", () => {
    const sent = history.state?.sentForm;
    const fields = keyFields();
    const cameBack = performance.getEntriesByType("navigation")[0]?.type === "back_forward";
    if (cameBack && sent?.forms === fields.length) fields[sent.position].value = sent.key;
  });
})();
