// Shows the state that the address names, as in #state-12. machine_data.cpp describes the data.
function browseMachine(machine, viewer) {
  const stateCount = machine.moves.length;
  const isVisible = (symbol) => symbol < data.visibleCount;
  const rightOf = (production) => machine.productions[production].slice(1);
  const leftOf = (production) => machine.productions[production][0];
  const chips = (symbols) => spaced(symbols.map((symbol) => symbolChip(symbol)));
  const dot = () => element("span", { class: "dot" }, "•");
  const aside = (...content) => element("span", { class: "aside" }, content);
  const line = (first, second, style = "") =>
    element("div", { class: "line " + style }, element("div", {}, first), element("div", {}, second));
  const part = (title, content) => content.length > 0 && [element("h4", {}, title), content];

  function pairs(numbers) {
    return Array.from({ length: numbers.length / 2 }, (_, i) => [numbers[2 * i], numbers[2 * i + 1]]);
  }

  const moves = machine.moves.map(
    (pieces) => new Map(pieces.flatMap((piece) => pairs(machine.pieces[piece]))));

  // Breadth first from the start, over the symbols that a parser's stack can hold.
  const reachedBy = new Map([[0, null]]);
  for (const from of reachedBy.keys()) {
    for (const [symbol, to] of moves[from]) {
      if (isVisible(symbol) && !reachedBy.has(to)) reachedBy.set(to, { from, symbol });
    }
  }

  function lookahead(set) {
    const words = fromRanges(machine.sets[set]);
    if (words.length === 0) return [];
    const show = (word) => {
      if (word < data.tokenCount) return symbolChip(word);
      const tokens = machine.words[word - data.tokenCount];
      return element("span", { class: "move" }, tokens.map((token) => symbolChip(token)));
    };
    return [aside("before "), capped(words, 10, show)];
  }

  // Where a state of a subgrammar lies in its rule, as a line of the rule's source with a dot.
  function context(symbol) {
    const [, , target, offset] = data.symbols[symbol];
    const source = offset !== undefined && document.getElementById(target).querySelector(".source");
    const last = source && offset >= 0 && source.querySelector(`[data-at="${offset}"]`);
    if (!last) return null;
    const [before, after] = [new Range(), new Range()];
    before.selectNodeContents(source);
    after.selectNodeContents(source);
    before.setEndAfter(last);
    after.setStartAfter(last);
    const words = (text) => [...text.trim().replace(/\s+/g, " ")];
    const lines = before.toString().split("\n");
    const read = words(lines.at(-1));
    const rest = words(after.toString().split("\n")[0]);
    const reach = 40;
    return element("code", { class: "context" },
      (lines.length > 1 || read.length > reach) && `${source.querySelector("b").textContent} … `,
      read.slice(-reach).join(""), " ", dot(), " ",
      rest.slice(0, reach).join(""), rest.length > reach ? "…" : "");
  }

  function itemLine({ production, position, set }) {
    const right = rightOf(production);
    const read = !machine.rests && [symbolChip(leftOf(production)), " → ", chips(right.slice(0, position))];
    const place = position > 0 && position < right.length ? context(right[position]) : null;
    const item = [read, dot(), " ", chips(right.slice(position))];
    return line(place ? [place, element("div", { class: "formal" }, item)] : item, lookahead(set));
  }

  function items(state) {
    if (!machine.items) return aside("The states of a minimal machine are not sets of items.");
    const all = pairs(machine.items[state]).flatMap(([piece, set]) =>
      pairs(machine.pieces[piece]).map(([production, position]) => ({ production, position, set })));
    const isKernel = (item) => item.position > 0 || item.production === 0;
    const closure = all.filter((item) => !isKernel(item));
    const details = element("details", {}, element("summary", {}, `${closure.length} in the closure`));
    details.addEventListener("toggle", () => {
      details.append(element("div", {}, capped(closure, 100, itemLine)));
    }, { once: true });
    return [capped(all.filter(isKernel), 20, itemLine), closure.length > 0 && details];
  }

  function moveLinks(state, isWanted) {
    const wanted = [...moves[state]].filter(([symbol]) => isWanted(symbol));
    return capped(wanted, 40, ([symbol, to]) =>
      element("span", { class: "move" }, symbolChip(symbol, "state-" + to), aside(" → "), stateLink(to)));
  }

  // What a production does to a handle, and the symbols that it takes off a parser's stack.
  function roleOf(production) {
    const right = rightOf(production);
    const popped = right.filter(isVisible);
    const endsInState = popped.length < right.length;
    if (isVisible(leftOf(production))) return { role: endsInState ? "uce" : "reduce", popped };
    return { role: endsInState ? "rb" : "red", popped };
  }
  const roles = machine.productions.map((_, production) => roleOf(production));

  function action(production) {
    const name = (word) => element("span", { class: "act" }, word);
    if (production === 0) return name("shift");
    const { role, popped } = roles[production];
    const left = symbolChip(leftOf(production));
    const from = rightOf(production).at(-1);
    const what = {
      reduce: () => [left, " → ", popped.length > 0 ? chips(popped) : "ε"],
      red: () => [aside("start to read back in "), left],
      rb: () => [aside("from "), symbolChip(from), popped.length > 0 && [aside(" over "), chips(popped)], aside(" to "), left],
      uce: () => [aside("stop in "), symbolChip(from), aside(" and push "), left],
    };
    return [name(role), " ", what[role]()];
  }

  // The data has each action at the state in which its handle starts; these end in `state`.
  function reductions(state) {
    const found = new Map();
    moves.forEach((_, start) => {
      for (const [piece, set] of pairs(machine.actions[start])) {
        for (const production of machine.pieces[piece]) {
          let top = start;
          for (const symbol of roles[production].popped) top = moves[top].get(symbol);
          if (top !== state) continue;
          if (!found.has(production)) found.set(production, new Map());
          const bySet = found.get(production);
          if (!bySet.has(set)) bySet.set(set, []);
          bySet.get(set).push(start);
        }
      }
    });
    const order = ["red", "reduce", "rb", "uce"];
    const rank = ([production]) => order.indexOf(roles[production].role);
    return [...found].sort((one, other) => rank(one) - rank(other) || one[0] - other[0]);
  }

  function reductionLine([production, bySet]) {
    const { role, popped } = roles[production];
    const show = ([set, starts]) => {
      const pushes = role === "uce" || role === "reduce";
      const targets = new Set(starts.map((start) => moves[start].get(leftOf(production))));
      return element("div", {},
        popped.length > 0 && [aside("uncovers "), capped(starts, 8, stateLink)],
        pushes && [aside("goes to "), capped([...targets], 8, stateLink)],
        !machine.blind && lookahead(set));
    };
    return line(action(production), capped([...bySet], 2, show, "more cases"));
  }

  function contestLine([, set, winners, losers]) {
    const each = (productions, prefix) => productions.map((one) => element("div", {}, prefix(), action(one)));
    return line([
      winners.length === 0 && element("span", { class: "act" }, "error"),
      each(winners, () => null),
      each(losers, () => aside("and not ")),
    ], lookahead(set), winners.length > 1 ? "bad" : "");
  }

  function wayTo(state) {
    const way = [];
    for (let at = state; reachedBy.get(at); at = reachedBy.get(at).from) {
      way.push([symbolChip(reachedBy.get(at).symbol, "state-" + at), " ", stateLink(at)]);
    }
    if (way.length > 0) return [aside("A shortest way here: "), stateLink(0), " ", spaced(way.reverse())];
    return aside(state === 0 ? "The parser starts here."
      : "Only the states of subgrammars lead here, so this is never on a parser's stack.");
  }

  function legend() {
    const entry = (term, meaning) => [element("dt", {}, term), element("dd", {}, meaning)];
    const inner = data.symbols.filter((symbol, number) => !isVisible(number) && symbol[3] !== undefined);
    const [sample] = inner.find((symbol) => symbol[3] >= 0) ?? inner[0] ?? [];
    return element("dl", { class: "facts key" },
      entry("•", "How far the parser has read. The tokens after “before” can follow the rule."),
      machine.rests && entry("rest", "What an item has yet to read; items with the same rest are one."),
      sample !== undefined && [
        entry(sample, "A place in that rule: a state of its automaton, standing for all that can come after it."),
        entry("red, rb, uce", "A reduction in three parts: find the rule's end, read back one symbol at a time, push the rule."),
      ]);
  }

  const title = element("h3", { tabindex: -1 });
  const body = element("div", {});
  let current = 0;
  const goTo = (state) => {
    if (Number.isInteger(state) && state >= 0 && state < stateCount) {
      history.pushState(null, "", "#state-" + state);
      show(state);
    }
  };
  const number = element("input", {
    type: "number", min: 0, max: stateCount - 1, "aria-label": "The state to show",
    change: () => goTo(number.valueAsNumber),
  });

  function show(state) {
    current = number.value = state;
    fill(title, `State ${state} `, aside(`of 0 to ${stateCount - 1}`));
    const contests = machine.contests.filter((contest) => contest[0] === state);
    const further = machine.further.filter((choice) => choice[0] === state);
    const sources = moves.flatMap((from, source) => ([...from.values()].includes(state) ? [source] : []));
    fill(body,
      element("p", {}, wayTo(state)),
      part("Conflicts", capped(contests.filter((contest) => contest[2].length > 1), 10, contestLine)),
      part(machine.rests ? "Items, as their rests" : "Items", [items(state)]),
      part("Moves on tokens", moveLinks(state, (symbol) => symbol < data.tokenCount)),
      part("Moves on rules", moveLinks(state, (symbol) => symbol >= data.tokenCount && isVisible(symbol))),
      part("Readback and reductions", capped(reductions(state), 12, reductionLine)),
      part("Decided by more lookahead", capped(further, 10, ([, set, production]) => line(action(production), lookahead(set)))),
      part("Settled by directives", capped(contests.filter((contest) => contest[2].length <= 1), 6, contestLine)),
      part("Moves on states of subgrammars", moveLinks(state, (symbol) => !isVisible(symbol))),
      part("Entered from", capped(sources, 40, stateLink)));
  }

  function followAddress() {
    const state = Number(/^#state-(\d+)$/.exec(location.hash)?.[1]);
    if (!(state < stateCount)) return;
    show(state);
    viewer.scrollIntoView();
    title.focus({ preventScroll: true });
  }

  function statesWith(what, entries) {
    const states = [...new Set(entries.map((entry) => entry[0]))];
    if (states.length === 0) return;
    viewer.before(element("p", {}, aside(`States ${what}: `), capped(states, 24, stateLink)));
  }

  statesWith("with conflicts", machine.contests.filter((contest) => contest[2].length > 1));
  statesWith("that need more than one token", machine.further);
  statesWith("where directives decide", machine.contests.filter((contest) => contest[2].length <= 1));
  fill(viewer,
    element("div", { class: "controls" }, title,
      element("button", { click: () => goTo(current - 1), "aria-label": "The state before" }, "‹"),
      number,
      element("button", { click: () => goTo(current + 1), "aria-label": "The next state" }, "›")),
    legend(), body);
  for (const place of document.querySelectorAll("[data-states]")) {
    const states = JSON.parse(place.dataset.states);
    fill(place, aside(states.length > 1 ? "In states " : "In state "), capped(states, 8, stateLink));
  }
  show(0);
  followAddress();
  addEventListener("hashchange", followAddress);
  // A link to the state that the address names already changes nothing in it.
  document.addEventListener("click", (event) => {
    if (event.target.closest("a")?.hash === location.hash) setTimeout(followAddress);
  });
}

if (data.machine) browseMachine(data.machine, document.getElementById("states"));
