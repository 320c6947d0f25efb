// Shows a price's gross amount while its net amount is typed. Whole numbers keep the rounding exact.
document.addEventListener("input", ({ target }) => {
  const preview = target.name?.endsWith("-net") && target.closest("tr").querySelector("[data-vat-permille]");
  if (!preview) return;
  const typed = /^(-?)(\d+)(?:,(\d{0,6}))?$/.exec(target.value.trim());
  if (!typed) {
    preview.textContent = "–";
    return;
  }
  const [, sign, whole, decimals = ""] = typed;
  const permille = BigInt(document.querySelector("[data-vat-permille]").dataset.vatPermille);
  const cents = (BigInt(whole + decimals.padEnd(6, "0")) * (1000n + permille) + 5000000n) / 10000000n;
  preview.textContent = `${sign}${cents / 100n},${String(cents % 100n).padStart(2, "0")}`;
});
