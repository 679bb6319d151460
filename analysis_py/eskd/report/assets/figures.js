// Draws each figure from the specification beside it: first those near the screen, then the rest.
// The body gets `data-drawn` once all of them are drawn.

(() => {
  const waiting = new Set(document.querySelectorAll("figure[data-name]"));
  const near = new Set();

  async function draw(figure) {
    waiting.delete(figure);
    const box = figure.querySelector(".chart");
    const spec = JSON.parse(figure.querySelector("script").textContent);
    const lines = spec.usermeta?.tooltip;
    // A page kept from an earlier release has Vega's own tooltips.
    const { view } = await vegaEmbed(box, spec, { renderer: "svg", actions: false, tooltip: !lines });
    // Vega's roles would replace the text alternative.
    box.setAttribute("role", "img");
    box.removeAttribute("aria-roledescription");
    box.setAttribute("aria-label", figure.dataset.description ?? "Figure");
    box.querySelector("svg").setAttribute("aria-hidden", "true");
    box.style.minHeight = "";
    if (lines) offerTooltips(box, lines);
    figure.querySelector("button").addEventListener("click", () => saveFigure(figure, view));
  }

  const watcher = new IntersectionObserver(
    (changes) => changes.forEach(({ target, isIntersecting }) => near[isIntersecting ? "add" : "delete"](target)),
    { rootMargin: "600px" },
  );
  waiting.forEach((figure) => watcher.observe(figure));

  // Vega waits for no timer, so these are drawn before the browser lays out the pages.
  addEventListener("beforeprint", () => [...waiting].forEach((figure) => draw(figure).catch(console.error)));

  // The reader can scroll between figures. A timer would be slowed in a tab that is not in front.
  const pause = () =>
    new Promise((resume) => {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = resume;
      port2.postMessage(null);
    });

  (async () => {
    while (waiting.size) {
      const [first] = waiting;
      await draw([...near].find((figure) => waiting.has(figure)) ?? first).catch(console.error);
      await pause();
    }
    watcher.disconnect();
    document.body.dataset.drawn = "all";
  })();
})();
