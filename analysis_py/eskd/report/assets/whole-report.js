// Offers to print the whole report once its figures are drawn, with or without its reference tables.

(() => {
  const button = document.getElementById("print-button");

  function offerIfDrawn() {
    if (!document.body.dataset.drawn) return;
    button.disabled = false;
    document.getElementById("drawing-status").textContent = "All figures are drawn. The paper size is A4.";
  }

  new MutationObserver(offerIfDrawn).observe(document.body, { attributeFilter: ["data-drawn"] });
  offerIfDrawn();
  button.addEventListener("click", () => window.print());

  document.getElementById("with-reference")?.addEventListener("change", ({ target }) => {
    for (const part of document.querySelectorAll(".of-reference")) part.hidden = !target.checked;
  });
})();
