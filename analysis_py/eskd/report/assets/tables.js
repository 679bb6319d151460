// Sorts the tables that ask for it, says when a table scrolls, and opens every block for print.

(() => {
  const words = new Intl.Collator(document.documentElement.lang, { numeric: true });

  // A cell's words, or its first number. A cell that is hidden or not available has neither.
  function valueOf(cell) {
    if (cell.matches(".hidden, .missing")) return null;
    const text = cell.textContent.trim();
    if (cell.matches(".stub, .words")) return text;
    const figure = text.replaceAll(",", "").replace("\u2212", "-").replace("\u221e", "Infinity");
    return figure.startsWith("<") ? 0 : parseFloat(figure);
  }

  function sort(table, heading, place) {
    const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    table.querySelector("[aria-sort]")?.removeAttribute("aria-sort");
    heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    const [body] = table.tBodies;
    const rows = [...body.rows].map((row) => ({ row, value: valueOf(row.cells[place]) }));
    rows.sort(({ value: a }, { value: b }) => {
      if (a === null || b === null) return (a === null) - (b === null);
      return sign * (typeof a === "string" ? words.compare(a, b) : a - b);
    });
    body.append(...rows.map(({ row }) => row));
  }

  // Under a group's heading, the headings of its columns are in a second row.
  function headingsOf(table) {
    const [first, second] = table.tHead.rows;
    const grouped = second ? [...second.cells] : [];
    return [...first.cells].flatMap((cell) =>
      cell.scope === "colgroup" ? grouped.splice(0, cell.colSpan) : [cell],
    );
  }

  for (const table of document.querySelectorAll("table[data-sortable]")) {
    headingsOf(table).forEach((heading, place) => {
      const button = Object.assign(document.createElement("button"), { type: "button" });
      button.title = "Sort by this column";
      button.append(...heading.childNodes);
      button.addEventListener("click", () => sort(table, heading, place));
      heading.append(button);
    });
  }

  // Only a table that scrolls needs to be a stop for the keyboard.
  const sizes = new ResizeObserver((changes) => {
    const boxes = changes.map(({ target }) => [target, target.scrollWidth > target.offsetWidth + 1]);
    requestAnimationFrame(() => {
      for (const [box, overflows] of boxes) {
        box.classList.toggle("overflows", overflows);
        box.tabIndex = overflows ? 0 : -1;
      }
    });
  });
  document.querySelectorAll(".scroll").forEach((box) => sizes.observe(box));

  let opened = [];
  addEventListener("beforeprint", () => {
    opened = [...document.querySelectorAll("details.block:not([open])")];
    opened.forEach((block) => (block.open = true));
  });
  addEventListener("afterprint", () => opened.forEach((block) => (block.open = false)));
})();
