// Simple forms that open into full ones, and errors in fields that are out of sight.

const BEHIND_A_SIMPLE_FORM = ".simple + details.full:not([open])";

document.addEventListener("input", ({ target }) => {
  for (const name of target.dataset.fills?.split(" ") ?? []) target.form.elements[name].value = target.value;
});

document.addEventListener("toggle", ({ target }) => {
  if (!target.matches(".simple + details.full[open]")) return;
  target.previousElementSibling.remove();
  target.querySelector("input:not([type=hidden])").focus({ preventScroll: true });
}, true);

function reveal(element) {
  for (let box = element.parentElement; box; box = box.parentElement) {
    if (box.matches("details")) box.open = true;
    if (getComputedStyle(box).display === "none") box.classList.add("revealed");
  }
}

// A browser refuses to send a form with an invalid field, and can only say why if the field is in sight.
document.addEventListener("invalid", (event) => {
  if (event.target.closest(BEHIND_A_SIMPLE_FORM)) event.preventDefault(); // Its shared box gives the message.
  else reveal(event.target);
}, true);

function revealErrors(root) {
  for (const error of root.querySelectorAll("form :is(.errorlist, .notice.error, [aria-invalid=true])")) {
    if (!error.closest(BEHIND_A_SIMPLE_FORM)) reveal(error);
  }
}
revealErrors(document);
document.addEventListener("htmx:load", ({ target }) => revealErrors(target));
