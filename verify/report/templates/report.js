// Conveniences only: the page reads in full without them.
(() => {
  const all = (selector, within = document) => [...within.querySelectorAll(selector)];
  for (const element of all(".with-script")) element.hidden = false;

  const form = document.querySelector("form.filters");
  const [text, verdict, unfold, count] = form.elements;
  const claims = all(".claim");
  function filter() {
    const wanted = text.value.trim().toLowerCase();
    for (const topic of all(".topic")) {
      for (const claim of all(".claim", topic)) {
        const words = `${claim.dataset.text} ${topic.dataset.text}`.toLowerCase();
        claim.hidden = !(words.includes(wanted) && ["", claim.dataset.verdict].includes(verdict.value));
      }
      topic.hidden = !topic.querySelector(".claim:not([hidden])");
    }
    count.value = `${claims.filter((claim) => !claim.hidden).length} of ${claims.length} shown`;
  }
  for (const control of [text, verdict]) {
    control.addEventListener("input", () => {
      const section = form.parentElement, wasBelow = section.getBoundingClientRect().top < 0;
      filter();
      if (wasBelow) section.scrollIntoView();
    });
  }
  unfold.addEventListener("input", () => {
    for (const details of all(".claim details")) details.open = unfold.checked;
  });
  form.addEventListener("submit", (event) => event.preventDefault());
  addEventListener("pageshow", filter);

  // A link must reach its claim even when the filter hides it.
  function reveal(hash) {
    const target = document.getElementById(decodeURIComponent(hash.slice(1)));
    if (!target?.closest("[hidden]")) return;
    text.value = verdict.value = "";
    filter();
    target.scrollIntoView();
  }
  addEventListener("click", (event) => reveal(event.target.closest("a")?.hash ?? ""));
  addEventListener("hashchange", () => reveal(location.hash));

  for (const graph of all(".graph")) {
    const edges = all("[data-to]", graph).map((path) => path.dataset);
    function closure(node, near, far) {
      const found = new Set([node]);
      for (const known of found) for (const edge of edges) if (edge[near] === known) found.add(edge[far]);
      return found;
    }
    function trace(event) {
      const node = /over|in$/.test(event.type) && event.target.closest("li")?.dataset.node;
      const sets = node ? [closure(node, "to", "from"), closure(node, "from", "to")] : [];
      const onPath = (...nodes) => !node || sets.some((set) => nodes.every((one) => !one || set.has(one)));
      const rows = [...graph.children], places = new Map(rows.map((row, place) => [row.dataset.node, place]));
      rows.forEach((row, place) => {
        row.classList.toggle("aside", !onPath(row.dataset.node));
        for (const path of all("[data-from]", row)) {
          const { from, to } = path.dataset;
          const leadsOn = (edge) => edge.from === from && places.get(edge.to) > place && onPath(from, edge.to);
          path.classList.toggle("aside", !(to ? onPath(from, to) : edges.some(leadsOn)));
        }
      });
    }
    for (const type of ["mouseover", "mouseleave", "focusin", "focusout"]) graph.addEventListener(type, trace);
  }
})();
