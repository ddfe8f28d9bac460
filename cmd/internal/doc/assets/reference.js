"use strict";

// Text from the sources reaches the page only as text nodes, never as markup.

const mostResults = 50;

// rank orders the matches: the name itself, its start, any part of it, and then the description.
function rank(entry, query) {
  const name = entry.title.toLowerCase();
  const bare = entry.kind.endsWith("type") || entry.kind === "subdomain" ? name.slice(1, -1) : name;
  if (name === query || bare === query) return 0;
  if (name.startsWith(query) || bare.startsWith(query)) return 1;
  if (bare.includes(query)) return 2;
  const text = name + " " + entry.about.toLowerCase();
  return query.split(/\s+/).every((word) => text.includes(word)) ? 3 : -1;
}

function setUpSearch(input, results) {
  let chosen = 0;
  const links = () => [...results.querySelectorAll("a")];

  function choose(index) {
    const all = links();
    if (all.length === 0) return;
    chosen = (index + all.length) % all.length;
    all.forEach((link, i) => link.classList.toggle("chosen", i === chosen));
    all[chosen].scrollIntoView({ block: "nearest" });
  }

  function search() {
    const query = input.value.trim().normalize("NFC").toLowerCase();
    results.hidden = query === "";
    results.replaceChildren();
    if (results.hidden) return;
    const matches = searchIndex
      .map((entry) => ({ entry, rank: rank(entry, query) }))
      .filter((match) => match.rank >= 0)
      .sort((a, b) => a.rank - b.rank || a.entry.title.length - b.entry.title.length);
    for (const { entry } of matches.slice(0, mostResults)) {
      const link = document.createElement("a");
      link.href = entry.file;
      link.appendChild(document.createElement("code")).textContent = entry.title;
      link.append(entry.about);
      results.append(link);
    }
    if (matches.length === 0 || matches.length > mostResults) {
      results.appendChild(document.createElement("div")).textContent =
        matches.length === 0 ? "Nothing matches." : `and ${matches.length - mostResults} more`;
    }
    choose(0);
  }

  input.addEventListener("input", search);
  input.addEventListener("focus", search);
  input.addEventListener("keydown", (event) => {
    if (event.key === "ArrowDown") choose(chosen + 1);
    else if (event.key === "ArrowUp") choose(chosen - 1);
    else if (event.key === "Enter") links()[chosen]?.click();
    else if (event.key === "Escape") {
      results.hidden = true;
      input.blur();
    } else return;
    event.preventDefault();
  });
  document.addEventListener("keydown", (event) => {
    if (event.key === "/" && event.target !== input) {
      event.preventDefault();
      input.select();
      input.focus();
    }
  });
  document.addEventListener("click", (event) => {
    if (!event.target.closest(".search")) results.hidden = true;
  });

  input.value = new URLSearchParams(location.search).get("q") ?? "";
  if (input.value !== "") search();
}

// setUpTracing dims all but the ancestors and children of the type that is pointed at.
function setUpTracing(svg) {
  const boxes = [...svg.querySelectorAll("a")];
  const lines = [...svg.querySelectorAll("path")];

  function clear() {
    svg.classList.remove("tracing");
    for (const part of [...boxes, ...lines]) part.classList.remove("traced");
  }

  function trace(start) {
    clear();
    svg.classList.add("tracing");
    const ancestors = new Set([start]);
    for (const index of ancestors) {
      boxes[index].classList.add("traced");
      for (const line of lines) {
        const child = Number(line.dataset.child), parent = Number(line.dataset.parent);
        if (child === index) ancestors.add(parent);
        else if (index === start && parent === start) boxes[child].classList.add("traced");
        else continue;
        line.classList.add("traced");
      }
    }
  }

  boxes.forEach((box, index) => {
    for (const event of ["mouseenter", "focus"]) box.addEventListener(event, () => trace(index));
    for (const event of ["mouseleave", "blur"]) box.addEventListener(event, clear);
  });
}

setUpSearch(document.getElementById("search"), document.getElementById("results"));
document.querySelectorAll(".scroll > svg").forEach(setUpTracing);
