// Saves a figure as an SVG file that stands alone, with the page's warnings, caption and notes.

const saveFigure = (() => {
  const SVG = "http://www.w3.org/2000/svg";
  const FONT = "Helvetica, Arial, sans-serif";
  const [MARGIN, LEAST_WIDTH] = [12, 420];
  const STYLES = {
    warning: { size: 12, weight: "bold", fill: "#8a5a00" },
    title: { size: 15, weight: "bold", fill: "#1d2329" },
    panel: { size: 13, weight: "bold", fill: "#1d2329" },
    note: { size: 11, weight: "normal", fill: "#4a535c" },
  };
  const ruler = document.createElement("canvas").getContext("2d");

  function element(name, attributes, ...children) {
    const made = document.createElementNS(SVG, name);
    Object.entries(attributes).forEach(([key, value]) => made.setAttribute(key, value));
    made.append(...children);
    return made;
  }

  // A word that is wider than the figure is broken too.
  function wrap(text, width) {
    const fits = (line) => ruler.measureText(line).width <= width;
    const lines = [""];
    for (const word of text.trim().split(/\s+/)) {
      const last = lines.at(-1);
      if (last && fits(`${last} ${word}`)) lines[lines.length - 1] += ` ${word}`;
      else {
        if (last) lines.push("");
        for (const letter of word) {
          if (!fits(lines.at(-1) + letter)) lines.push("");
          lines[lines.length - 1] += letter;
        }
      }
    }
    return lines;
  }

  function words(figure) {
    const texts = (parent, selector) => [...parent.querySelectorAll(selector)].map((found) => found.textContent);
    const item = figure.closest(".item");
    const view = JSON.parse(figure.closest(".panels").dataset.words ?? "{}");
    const styled = (style, list) => list.filter((text) => text?.trim()).map((text) => [style, text]);
    return {
      above: [
        ...styled("warning", texts(document, ".banner")),
        ...styled("title", texts(item, "h2, h3, h4").slice(0, 1)),
        ...styled("note", [texts(item, ".cohort")[0], view.facts]),
        ...styled("panel", texts(figure, "figcaption span")),
      ],
      below: styled("note", [...texts(figure, ".gaps"), ...texts(item, ".part-years"), ...(view.notes ?? [])]),
    };
  }

  return async (figure, view) => {
    const chart = new DOMParser().parseFromString(await view.toSVG(), "image/svg+xml").documentElement;
    const width = Math.max(LEAST_WIDTH, Number(chart.getAttribute("width")));
    const { above, below } = words(figure);
    let y = MARGIN;
    const paragraph = ([style, text]) => {
      const { size, weight, fill } = STYLES[style];
      ruler.font = `${weight} ${size}px ${FONT}`;
      // Another program's font may be a little wider.
      const lines = wrap(text, 0.96 * width).map((line) => element("tspan", { x: MARGIN, y: (y += 1.3 * size) }, `${line} `));
      y += 4;
      return element("text", { "font-size": size, "font-weight": weight, fill }, ...lines);
    };
    const parts = above.map(paragraph);
    parts.push(element("g", { transform: `translate(${MARGIN} ${y + 4})` }, ...chart.childNodes));
    y += Number(chart.getAttribute("height")) + 4;
    parts.push(...below.map(paragraph));

    const size = { width: width + 2 * MARGIN, height: Math.ceil(y + MARGIN) };
    const svg = element(
      "svg",
      { ...size, viewBox: `0 0 ${size.width} ${size.height}`, "font-family": FONT, role: "img" },
      element("title", {}, figure.dataset.description ?? ""),
      element("rect", { ...size, fill: "white" }),
      ...parts,
    );
    const file = new Blob([new XMLSerializer().serializeToString(svg)], { type: "image/svg+xml" });
    const link = { href: URL.createObjectURL(file), download: `${figure.dataset.name}.svg` };
    Object.assign(document.createElement("a"), link).click();
  };
})();
