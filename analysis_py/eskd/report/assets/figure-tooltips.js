// Gives the value of the mark nearest to a finger or to the pointer, so that none need be hit.

const offerTooltips = (() => {
  const REACH = { touch: 44, other: 16 };
  const tip = Object.assign(document.createElement("dl"), { id: "figure-tooltip", hidden: true });
  let ring, shownAt;

  function hide() {
    tip.hidden = true;
    ring?.remove();
  }

  function nearest(box, event) {
    // eskd.charts.panel names the layers that have tooltips.
    const marks = [...box.querySelectorAll(".points_marks > *, .hidden_points_marks > *")];
    // The box of a ribbon covers other ribbons, so one that is hit comes first.
    if (event.target.matches(".mark-area > *") && marks.includes(event.target)) return event.target;
    let [best, least] = [null, REACH[event.pointerType] ?? REACH.other];
    for (const mark of marks) {
      const { left, right, top, bottom } = mark.getBoundingClientRect();
      const [x, y] = [event.clientX, event.clientY];
      const outside = Math.hypot(Math.max(left - x, 0, x - right), Math.max(top - y, 0, y - bottom));
      // Of marks that overlap, that whose centre is closest.
      const distance = outside + Math.hypot((left + right) / 2 - x, (top + bottom) / 2 - y) / 1000;
      if (distance < least) [best, least] = [mark, distance];
    }
    return best;
  }

  function fill(datum, lines) {
    const text = (field) =>
      typeof datum[field] === "number" && field !== "x"
        ? datum[field].toLocaleString("en", { maximumSignificantDigits: 12 })
        : String(datum[field] ?? "");
    const element = (name, textContent) => Object.assign(document.createElement(name), { textContent });
    tip.replaceChildren(
      ...lines
        .filter(([, fields]) => fields.every((field) => datum[field] != null && datum[field] !== ""))
        .flatMap(([title, fields]) => [element("dt", title), element("dd", fields.map(text).join(" to "))]),
    );
  }

  function show(box, lines, event) {
    hide();
    const mark = nearest(box, event);
    if (!mark) return;
    fill(mark.__data__.datum, lines);
    (box.closest("main") ?? document.body).append(tip);
    tip.hidden = false;
    shownAt = scrollY;
    // Above the finger if there is room, and always within the screen.
    const { width, height } = tip.getBoundingClientRect();
    const room = document.documentElement.clientWidth - width - 4;
    tip.style.left = `${Math.max(4, Math.min(event.clientX - width / 2, room))}px`;
    tip.style.top = `${event.clientY > height + 28 ? event.clientY - height - 24 : event.clientY + 24}px`;
    ring = mark.cloneNode();
    ring.setAttribute("class", "chosen-mark");
    mark.after(ring);
  }

  addEventListener("scroll", () => scrollY !== shownAt && hide(), { passive: true });
  addEventListener("pointerdown", hide);
  addEventListener("keydown", (event) => event.key === "Escape" && hide());

  return (box, lines) => {
    box.addEventListener("pointerup", (event) => show(box, lines, event));
    box.addEventListener("pointermove", (event) => event.pointerType !== "touch" && show(box, lines, event));
    box.addEventListener("pointerleave", (event) => event.pointerType !== "touch" && hide());
  };
})();
