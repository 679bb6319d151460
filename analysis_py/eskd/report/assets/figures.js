// Draws each figure from the specification beside it, and saves it as SVG when asked.

async function draw(figure) {
  const spec = JSON.parse(figure.querySelector("script").textContent);
  const options = { renderer: "svg", actions: false };
  const { view } = await vegaEmbed(figure.querySelector(".chart"), spec, options);
  figure.querySelector("button").addEventListener("click", async () => {
    // A saved figure leaves the page behind, so it takes the page's warning along.
    const svg = new DOMParser().parseFromString(await view.toSVG(), "image/svg+xml");
    if (document.querySelector(".banner")) {
      const label = svg.createElementNS("http://www.w3.org/2000/svg", "text");
      const style = { x: "100%", y: 10, "text-anchor": "end", "font-size": 10, fill: "#8a5a00" };
      Object.entries(style).forEach(([name, value]) => label.setAttribute(name, value));
      label.textContent = "Synthetic data";
      svg.documentElement.append(label);
    }
    const file = new Blob([new XMLSerializer().serializeToString(svg)], { type: "image/svg+xml" });
    const link = document.createElement("a");
    link.href = URL.createObjectURL(file);
    link.download = `${figure.dataset.name}.svg`;
    link.click();
  });
}

(async () => {
  for (const figure of document.querySelectorAll("figure")) {
    await draw(figure).catch(console.error);
    // The reader can scroll while the rest are drawn.
    await new Promise((resume) => setTimeout(resume));
  }
  document.body.dataset.drawn = "all";
})();
