// The account page's job search: "/" opens it, the arrow keys choose, and Enter starts the job.
document.addEventListener("DOMContentLoaded", () => {
  const search = document.getElementById("job-search");
  if (!search) return;
  const hits = document.getElementById("job-hits");
  const jobs = [...document.querySelectorAll(".zw-job-bar a[data-group]")];
  const folded = (text) =>
    text.toLowerCase().normalize("NFD").replace(/\p{M}/gu, "").replace(/([aou])e/g, "$1");
  const closeMenus = (kept) => {
    for (const menu of document.querySelectorAll("details.zw-menu")) menu.open &&= menu === kept;
    hits.hidden ||= kept !== search.parentNode;
  };

  search.addEventListener("input", () => {
    const words = folded(search.value).split(" ").filter(Boolean);
    const matching = (text) => jobs.filter((job) => words.every((word) => folded(text(job)).includes(word)));
    const found = new Set([...matching((job) => job.text), ...matching((job) => job.dataset.group)]);
    hits.replaceChildren(...[...found].map((job) => job.cloneNode(true)));
    if (!found.size) hits.textContent = "Keine Aufgabe passt.";
    hits.hidden = !words.length;
  });

  search.parentNode.addEventListener("keydown", (event) => {
    const stops = [search, ...hits.children];
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) {
      event.preventDefault();
      stops[stops.indexOf(event.target) + step]?.focus();
    } else if (event.key === "Enter" && event.target === search && !hits.hidden) {
      stops[1]?.click();
    }
  });

  document.addEventListener("click", ({ target }) => closeMenus(target.closest(".zw-menu")));
  document.addEventListener("keydown", (event) => {
    if (event.key === "Escape") closeMenus(null);
    if (event.key === "/" && !event.target.matches("input, textarea, select")) {
      event.preventDefault();
      search.focus();
    }
  });
});
