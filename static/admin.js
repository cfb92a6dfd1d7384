// Django's two-list chooser names its filters by an aria-label on a plain span, which screen readers pass over.

// Django builds the chooser on load, so this waits for the turn after.
addEventListener("load", () =>
  setTimeout(() =>
    document.querySelectorAll(".selector-filter").forEach((filter) => {
      const input = filter.querySelector("input");
      const list = filter.parentElement.querySelector("label").textContent.trim();
      filter.querySelector(".search-label-icon").removeAttribute("aria-label");
      input.setAttribute("aria-label", `${input.placeholder}: ${list}`);
    }),
  ),
);
