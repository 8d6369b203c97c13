// A box in a table's head ticks the boxes that it names.
document.addEventListener("change", ({ target }) => {
  if (!target.dataset.tickAll) return;
  for (const box of target.form.querySelectorAll(`input[name="${target.dataset.tickAll}"]`)) box.checked = target.checked;
});
