// The search box: rules, tokens and conflicts by any part of their names, and states by number.
function addSearch(place) {
  const entries = [];
  const gather = (selector, kind, nameOf) => {
    for (const node of document.querySelectorAll(selector)) {
      const name = nameOf(node).textContent.trim();
      entries.push({ name, kind, target: node.id, key: name.toLowerCase() });
    }
  };
  gather("#rules .definition", "rule", (node) => node.querySelector("h3 a"));
  gather("#tokens .definition", "token rule", (node) => node.querySelector("h3 a"));
  gather(".entry[id]", "token", (node) => node.querySelector("dt"));
  gather(".conflict", "conflict", (node) => node.querySelector("h3").lastChild);

  // Whole names come first, then those that start so, and of equals the shorter.
  function find(query) {
    const wanted = query.toLowerCase().replace(/^(["'])(.+)\1$/, "$2");
    const rank = ({ name, key }) => (name === query ? 0 : key === wanted ? 1 : key.startsWith(wanted) ? 2 : 3);
    const found = entries
      .filter(({ key }) => key.includes(wanted))
      .sort((one, other) => rank(one) - rank(other) || one.key.length - other.key.length);
    const state = Number(/^(?:state\s*)?(\d+)$/.exec(wanted)?.[1]);
    if (state < data.machine?.moves.length) {
      found.unshift({ name: `State ${state}`, kind: "state", target: `state-${state}` });
    }
    return found.slice(0, 50);
  }

  const list = element("ul", { id: "found", role: "listbox", hidden: "", tabindex: -1 });
  const input = element("input", {
    type: "search", placeholder: "Search  ( / )", "aria-label": "Search for a rule, a token or a state",
    role: "combobox", "aria-controls": "found", "aria-expanded": false,
    autocomplete: "off", autocapitalize: "off", spellcheck: false,
  });
  let results = [];
  let current = 0;

  function setOpen(isOpen) {
    list.hidden = !isOpen;
    input.setAttribute("aria-expanded", isOpen);
  }

  function highlight(index) {
    if (results.length === 0) return input.removeAttribute("aria-activedescendant");
    current = (index + results.length) % results.length;
    [...list.children].forEach((item, i) => item.setAttribute("aria-selected", i === current));
    input.setAttribute("aria-activedescendant", `found-${current}`);
    list.children[current].scrollIntoView({ block: "nearest" });
  }

  // The keyboard goes on from what was found.
  function goTo({ target }) {
    input.blur();
    element("a", { href: "#" + target }).click();
    const node = document.getElementById(target);
    node?.setAttribute("tabindex", -1);
    node?.focus({ preventScroll: true });
    if (!node) dispatchEvent(new Event("hashchange"));
  }

  function update() {
    const query = input.value.trim();
    results = query ? find(query) : [];
    fill(list,
      results.map((result, i) =>
        element("li", { id: `found-${i}`, role: "option", click: () => goTo(result) },
          element("span", {}, result.name), element("span", { class: "aside" }, result.kind))),
      results.length === 0 && element("li", { class: "aside" }, "Nothing has that name."));
    setOpen(query !== "");
    highlight(0);
  }

  input.addEventListener("input", update);
  input.addEventListener("focus", update);
  input.addEventListener("blur", () => setOpen(false));
  list.addEventListener("mousedown", (event) => event.preventDefault());
  input.addEventListener("keydown", (event) => {
    if (event.key === "ArrowDown") highlight(current + 1);
    else if (event.key === "ArrowUp") highlight(current - 1);
    else if (event.key === "Enter" && results.length > 0) goTo(results[current]);
    else if (event.key === "Escape") input.blur();
    else return;
    event.preventDefault();
  });
  document.addEventListener("keydown", (event) => {
    if (event.key !== "/" || event.target === input || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    input.focus();
    input.select();
  });
  fill(place, input, list);
}

addSearch(document.getElementById("search"));
