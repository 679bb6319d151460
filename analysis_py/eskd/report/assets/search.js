// Searches the figures and tables that search-index.js lists. The results are ordinary links.

(() => {
  const form = document.getElementById("site--search");
  const input = document.getElementById("site--search-words");
  const results = document.getElementById("site--search-results");
  const list = results.querySelector("ol");

  // Accents and British spellings are levelled, so "hemodialysis" finds "haemodialysis".
  // A number such as "H.2.1" stays one word.
  function wordsOf(text) {
    const plain = text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
    const level = plain.replace(/[ao]e(?=\p{L})/gu, "e").replace(/(?<=\p{L})z/gu, "s");
    return level.match(/[\p{L}\p{N}]+(\.[\p{L}\p{N}]+)*/gu) ?? [];
  }

  const WEIGHTS = { number: 8, title: 4, page: 2, cohort: 1 };
  let entries;

  // Every word that was typed must begin a word of the entry. A whole word counts double.
  function score(entry, typed) {
    let total = 0;
    for (const word of typed) {
      const stem = word.length > 3 ? word.replace(/s$/, "") : word;
      const fit = (other) => (other === word || other === stem ? 2 : Number(other.startsWith(stem)));
      const best = Math.max(
        ...entry.fields.map(({ words, weight }) => weight * Math.max(0, ...words.map(fit))),
      );
      if (!best) return 0;
      total += best;
    }
    return total;
  }

  function find(typed) {
    entries ??= window.searchIndex.map((entry) => ({
      ...entry,
      fields: Object.entries(WEIGHTS).map(([name, weight]) => ({ words: wordsOf(entry[name]), weight })),
    }));
    return entries
      .map((entry) => ({ ...entry, score: score(entry, typed) }))
      .filter((entry) => entry.score)
      .sort((a, b) => b.score - a.score || b.isAvailable - a.isAvailable);
  }

  function element(name, properties, ...children) {
    const made = Object.assign(document.createElement(name), properties);
    made.append(...children);
    return made;
  }

  function result(entry) {
    const number = entry.number ? [element("b", {}, entry.number), " "] : [];
    const about = [entry.page, entry.isAvailable ? entry.cohort : "Not available in this report"];
    const small = element("small", {}, about.filter(Boolean).join(". "));
    return element("li", {}, element("a", { href: entry.link }, ...number, entry.title, " ", small));
  }

  function summary(count) {
    if (!count) return "No figure or table matches. Try fewer words, or a number such as 5.1.";
    return count === 1 ? "1 figure or table matches." : `${count} figures and tables match.`;
  }

  function search() {
    const typed = wordsOf(input.value);
    const found = typed.length ? find(typed) : [];
    list.replaceChildren(...found.map(result));
    // One of these is seen, and the other is read aloud.
    for (const line of form.querySelectorAll("p")) {
      line.textContent = typed.length ? summary(found.length) : "";
    }
    results.hidden = !typed.length;
    results.scrollTop = 0;
  }

  input.addEventListener("input", search);
  input.addEventListener("click", search);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    search();
    list.querySelector("a")?.click();
  });
  form.addEventListener("keydown", (event) => {
    if (event.key === "Escape" && !results.hidden) {
      event.preventDefault();
      results.hidden = true;
      input.focus();
    } else if (event.key === "ArrowDown" || event.key === "ArrowUp") {
      event.preventDefault();
      if (results.hidden) search();
      const stops = [input, ...list.querySelectorAll("a")];
      stops[stops.indexOf(document.activeElement) + (event.key === "ArrowDown" ? 1 : -1)]?.focus();
    }
  });
  for (const type of ["click", "focusin"]) {
    document.addEventListener(type, ({ target }) => {
      if (!form.contains(target) || (type === "click" && target.closest("a"))) results.hidden = true;
    });
  }
})();
