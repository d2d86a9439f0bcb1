// Conveniences only: the page reads in full without them.
(() => {
  const all = (selector) => [...document.querySelectorAll(selector)];
  for (const element of all(".with-script")) element.hidden = false;

  const form = document.querySelector("form.filters");
  const [status, unfold, count] = form.elements;
  const displays = all(".display"), backwards = all(".paper > *").reverse();
  function filter() {
    let wanted = 0; // how many of the headings above are those of a display that is shown
    for (const element of backwards) {
      const depth = Number(element.dataset.depth);
      if (element.matches(".display")) {
        element.hidden = !["", ...element.dataset.has.split(" ")].includes(status.value);
        if (!element.hidden) wanted = Math.max(wanted, depth);
      } else {
        element.hidden = depth >= wanted;
        wanted = Math.min(wanted, depth);
      }
    }
    count.value = `${displays.filter((display) => !display.hidden).length} of ${displays.length} displays shown`;
  }
  status.addEventListener("input", () => {
    const section = form.parentElement, wasBelow = section.getBoundingClientRect().top < 0;
    filter();
    if (wasBelow) section.scrollIntoView();
  });
  unfold.addEventListener("input", () => {
    for (const display of displays) display.open = unfold.checked;
  });
  addEventListener("pageshow", filter);

  // A link opens its display, even one that the filter hides.
  function reveal(hash) {
    const target = document.getElementById(hash.slice(1));
    if (!target?.matches(".display")) return;
    if (target.hidden) status.value = "";
    filter();
    target.open = true;
    target.scrollIntoView();
  }
  addEventListener("click", (event) => reveal(event.target.closest("a")?.hash ?? ""));
  addEventListener("hashchange", () => reveal(location.hash));
  reveal(location.hash);

  for (const button of all(".copy")) {
    button.addEventListener("click", async () => {
      const comment = button.previousElementSibling;
      try {
        await navigator.clipboard.writeText(comment.textContent);
        button.textContent = "Copied";
      } catch {
        getSelection().selectAllChildren(comment);
        button.textContent = "Selected: copy it with the keyboard";
      }
    });
  }
})();
