// Targets under 44 px, badges that stick out, and charts' labels that overlap or are cut off.
() => {
  const faults = [];
  const shown = (selector, root = document) =>
    [...root.querySelectorAll(selector)].filter((element) => element.checkVisibility({ visibilityProperty: true }));
  const boxOf = (element) => element.getBoundingClientRect();
  const sticksOut = (inner, outer) => inner.left < outer.left - 1 || inner.right > outer.right + 1;

  for (const target of shown("a[href], button, summary, input, select, textarea")) {
    const around = target.matches("[type=checkbox], [type=radio]") && getComputedStyle(target, "::before");
    const box = around ? { width: parseFloat(around.width) || 0, height: parseFloat(around.height) || 0 } : boxOf(target);
    if (Math.min(box.width, box.height) < 43.5) {
      faults.push(`${Math.round(box.width)} × ${Math.round(box.height)} px: ${target.outerHTML.slice(0, 120)}`);
    }
  }

  for (const badge of shown(".badge")) {
    if (sticksOut(boxOf(badge), boxOf(badge.closest("td, th, .card, main")))) faults.push(`sticks out: ${badge.textContent}`);
  }

  // A line's box is taller than its letters, and that of a slanted label is far wider.
  const overlap = (a, b) =>
    Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1 && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 6;
  const isSlanted = (label) => /rotate\((?!0,|-?90,)/.test(label.getAttribute("transform"));
  for (const chart of shown("[data-figure]")) {
    const labels = shown("text:not(.hoverlayer *)", chart).filter((label) => label.textContent.trim());
    const boxes = labels.map(boxOf);
    labels.forEach((label, at) => {
      const [box, frame] = [boxes[at], boxOf(chart)];
      if (sticksOut(box, frame) || box.top < frame.top - 3 || box.bottom > frame.bottom + 3) {
        faults.push(`cut off in ${chart.id}: ${label.textContent}`);
      }
      const other = labels.find((next, to) => to > at && !(isSlanted(label) && isSlanted(next)) && overlap(box, boxes[to]));
      if (other) faults.push(`overlap in ${chart.id}: ${label.textContent} and ${other.textContent}`);
    });
  }
  return faults;
}
