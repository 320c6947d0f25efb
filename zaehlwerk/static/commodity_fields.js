// Shows the order form's rows for gas or electricity only while a tariff of that commodity is chosen.
document.addEventListener("DOMContentLoaded", () => {
  const tariff = document.querySelector("select[name=tariff]");
  if (!tariff) return;
  const update = () => {
    for (const field of document.querySelectorAll("[data-tariffs]")) {
      const row = field.closest(".form-row");
      const applies = field.dataset.tariffs.split(" ").includes(tariff.value);
      row.hidden = !applies && !row.querySelector(".errorlist");
    }
  };
  tariff.addEventListener("change", update);
  update();
});
