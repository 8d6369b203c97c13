// Draws the figures that the server put in the page, and lets a point or a table row pick a plan.

const { download, reset } = document.currentScript.dataset;
const CONFIG = {
  locale: "own",
  locales: { own: { dictionary: { "Download plot as a PNG": download, "Reset axes": reset } } },
  responsive: true,
  displaylogo: false,
  // Without this, a button offers to upload the institute's finances.
  showSendToCloud: false,
  modeBarButtons: [["toImage", "resetScale2d"]],
  toImageButtonOptions: { scale: 2 },
};

const picker = document.querySelector("[data-plan-url]");
const drawn = new WeakSet();

async function draw(box) {
  const source = document.getElementById(box.dataset.figure);
  if (drawn.has(source)) return;
  drawn.add(source);
  const { data, layout } = JSON.parse(source.textContent);
  const forPrint = Boolean(box.closest(".report"));
  // On a touch screen, dragging must scroll the page.
  if (matchMedia("(pointer: coarse)").matches) layout.dragmode = false;
  // After a change of width, Plotly takes its height from the box.
  if (layout.height) box.style.minBlockSize = `${layout.height}px`;
  // Labels are measured once, so their font must have arrived.
  await document.fonts.ready;
  await Plotly.react(box, data, layout, { ...CONFIG, staticPlot: forPrint });
  if (picker?.contains(box) && !box.dataset.drawn) {
    box.on("plotly_click", ({ points }) => showPlan(points[0].x));
  }
  const parameter = box.closest("[data-point-parameter]")?.dataset.pointParameter;
  if (parameter && !box.dataset.drawn) {
    box.on("plotly_click", ({ points }) => (location.search = new URLSearchParams({ [parameter]: points[0].x })));
  }
  box.dataset.drawn = "true";
}

async function showPlan(sessions) {
  const byCourse = document.querySelector("#by-course[aria-current]") ? "?by=course" : "";
  const address = new URL(location);
  address.searchParams.set("plan", sessions);
  history.replaceState(null, "", address);
  await htmx.ajax("GET", `${picker.dataset.planUrl}${sessions}/${byCourse}`, { source: "#plan", target: "#plan" });
}

function markShownPlan() {
  const { shownSessions, shownProfit } = document.querySelector("[data-shown-sessions]").dataset;
  for (const link of document.querySelectorAll("[data-plan]")) {
    link.ariaCurrent = link.dataset.plan === shownSessions ? "true" : null;
  }
  const box = picker.querySelector(".chart");
  const ring = box.data?.findIndex(({ uid }) => uid === "selected") ?? -1;
  if (ring >= 0 && (box.data[ring].x[0] !== Number(shownSessions) || box.data[ring].y[0] !== Number(shownProfit))) {
    Plotly.restyle(box, { x: [[Number(shownSessions)]], y: [[Number(shownProfit)]] }, ring);
  }
}

function drawAll() {
  for (const box of document.querySelectorAll("[data-figure]")) draw(box);
  if (picker) markShownPlan();
}

document.addEventListener("click", async (event) => {
  const link = event.target.closest("[data-plan]");
  if (!link || !picker || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  await showPlan(link.dataset.plan);
  document.getElementById("plan").focus();
});

document.addEventListener("htmx:afterSwap", drawAll);
drawAll();
