// Persian digits where the server cannot see to them: in number fields, and in what Plotly and the sliders write.

// A number field would drop them without a word.
document.addEventListener("beforeinput", (event) => {
  if (event.target.type !== "number" || !/[۰-۹٠-٩]/.test(event.data ?? "")) return;
  event.preventDefault();
  const latin = event.data.replace(/[۰-۹٠-٩]/g, (digit) => digit.charCodeAt(0) % 16).replace("٫", ".");
  document.execCommand("insertText", false, latin);
});

if (document.documentElement.lang === "fa") {
  const SIGNS = { ",": "٬", ".": "٫", "%": "٪" };
  // The first alternative passes over Latin words and their digits.
  const RUN = /\w*[A-Za-z][\w .:/-]*|(\d+(?:[,.]\d+)*%?)/g;
  const persian = (number) => number.replace(/./g, (sign) => SIGNS[sign] ?? "۰۱۲۳۴۵۶۷۸۹"[sign]);

  const typeset = (root) => {
    const texts = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
    for (let text = root; text; text = texts.nextNode()) {
      if (text.nodeType !== Node.TEXT_NODE || !text.parentElement?.closest("svg text, output")) continue;
      text.data = text.data.replace(RUN, (run, number) => (number ? persian(number) : run));
    }
  };
  new MutationObserver((changes) => {
    for (const { addedNodes } of changes) addedNodes.forEach(typeset);
  }).observe(document.body, { childList: true, subtree: true });
}
