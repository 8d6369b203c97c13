// Small conveniences for every page.

document.addEventListener("submit", (event) => {
  const form = event.target;
  if (form.dataset.confirm && !window.confirm(form.dataset.confirm)) {
    event.preventDefault();
  } else if (form.method === "post" && !event.defaultPrevented) {
    if (form.hasAttribute("aria-busy")) event.preventDefault();
    form.setAttribute("aria-busy", "true");
  }
});

window.addEventListener("pageshow", () => {
  for (const form of document.querySelectorAll("form[aria-busy]")) form.removeAttribute("aria-busy");
});

document.addEventListener("change", ({ target }) => {
  if (target.matches("[data-refresh]")) htmx.trigger(target.form, "refresh");
  if (target.matches("[data-max-bytes]")) {
    const content = target.files ? target.files[0] : new Blob([target.value]);
    const tooLarge = content?.size > Number(target.dataset.maxBytes);
    target.setCustomValidity(tooLarge ? target.dataset.tooLarge : "");
    target.reportValidity();
  }
});

document.addEventListener("input", ({ target }) => {
  if (!target.matches(".slider input")) return;
  const sign = target.min < 0 && target.value > 0 ? "+" : "";
  target.closest(".slider").querySelector("output").value = `${sign}${target.value.replace("-", "−")}%`;
});

for (const zone of document.querySelectorAll(".dropzone")) {
  const input = zone.querySelector("input");
  for (const type of ["dragover", "dragleave", "drop"]) {
    zone.addEventListener(type, (event) => {
      event.preventDefault();
      zone.classList.toggle("over", type === "dragover");
      if (type === "drop" && event.dataTransfer.files.length) {
        input.files = event.dataTransfer.files;
        input.dispatchEvent(new Event("change", { bubbles: true }));
      }
    });
  }
}

for (const menu of document.querySelectorAll(".menu")) {
  document.addEventListener("click", ({ target }) => menu.contains(target) || (menu.open = false));
  menu.addEventListener("keydown", ({ key }) => key === "Escape" && (menu.open = false));
}

document.addEventListener("click", ({ target }) => target.closest("[data-print]") && window.print());

// Turning the page of an edited table sends the edits along.
for (const form of document.querySelectorAll("form[data-keeps-edits]")) {
  let edited = false;
  document.addEventListener("input", ({ target }) => (edited ||= target.form === form));
  document.addEventListener("click", (event) => {
    const link = event.target.closest("main a[href^='?']");
    if (!link || !edited) return;
    event.preventDefault();
    form.action = link.href;
    form.requestSubmit();
  });
  document.querySelector(`form[data-leaves="${form.id}"]`)?.addEventListener("submit", (event) => {
    if (!edited) return;
    event.preventDefault();
    form.action = `?${new URLSearchParams(new FormData(event.target))}`;
    form.requestSubmit();
  });
}

// A table that scrolls must be reachable by keyboard, and show that it goes on.
const markMore = (box) => box.classList.toggle("more", box.scrollWidth - box.clientWidth - Math.abs(box.scrollLeft) > 2);
document.addEventListener("scroll", ({ target }) => target.matches?.(".scroll") && markMore(target), true);
const scrolling = new ResizeObserver((entries) => {
  for (const { target } of entries) {
    if (target.scrollWidth > target.clientWidth || target.scrollHeight > target.clientHeight) target.tabIndex = 0;
    else target.removeAttribute("tabindex");
    markMore(target);
  }
});
document.addEventListener("htmx:load", () => {
  for (const box of document.querySelectorAll(".scroll")) scrolling.observe(box);
});

// What was typed while a form was being refreshed would otherwise be lost with the old form.
let typedMeanwhile = new Map();
document.addEventListener("htmx:beforeRequest", () => (typedMeanwhile = new Map()));
document.addEventListener("input", ({ target }) => target.id && typedMeanwhile.set(target.id, target));
// What was unfolded stays so.
let unfolded = [];
document.addEventListener("htmx:beforeSwap", () => (unfolded = [...document.querySelectorAll("details[id][open]")]));
document.addEventListener("htmx:afterSwap", () => {
  for (const { id } of unfolded) document.getElementById(id)?.setAttribute("open", "");
  for (const [id, old] of typedMeanwhile) {
    const fresh = document.getElementById(id);
    if (fresh && fresh !== old) Object.assign(fresh, { value: old.value, checked: old.checked });
  }
});

const offline = Object.assign(document.createElement("p"), {
  className: "notice error toast",
  role: "alert",
  textContent: document.body.dataset.offline,
});
for (const type of ["htmx:sendError", "htmx:responseError"]) {
  document.addEventListener(type, () => document.body.append(offline));
}
document.addEventListener("htmx:afterRequest", ({ detail }) => detail.successful && offline.remove());

// A poll that goes on during a reload would restart it, and a slow page would never arrive.
let reloading = false;
document.addEventListener("htmx:beforeOnLoad", ({ detail }) => (reloading ||= detail.xhr.getResponseHeader("HX-Refresh") === "true"));
document.addEventListener("htmx:beforeRequest", (event) => reloading && event.preventDefault());

// A browser needs about a second to compile Plotly the first time. That is better spent now than after clicking Run.
// The compiled code is reused only for a script that is loaded the same way, hence the frame.
const plotly = document.querySelector("link[data-compile]");
if (plotly && !sessionStorage.getItem("plotlyCompiled")) {
  (window.requestIdleCallback ?? setTimeout)(() => {
    const onload = () => sessionStorage.setItem("plotlyCompiled", "yes");
    const srcdoc = `<script defer src="${plotly.href}"></script>`;
    document.body.append(Object.assign(document.createElement("iframe"), { srcdoc, onload, hidden: true }));
  });
}
