// Links an input to its tree, and steps through the parse. parse_section.cpp writes the data.
function showParse(parse) {
  const text = document.getElementById("text");
  const tree = document.getElementById("tree");
  const pieces = [...text.children];
  const pieceAt = new Map(parse.cuts.map((offset, index) => [offset, index]));
  const piecesOf = (begin, end) => pieces.slice(pieceAt.get(begin), pieceAt.get(end));
  const chips = tree ? [...tree.querySelectorAll(".node")] : [];
  const nodes = parse.nodes.map(([begin, end, parent, closed], index) =>
    ({ begin, end, parent, index, made: parse.predictive ? index : closed, chip: chips[index] }));
  const inOrderMade = [...nodes].sort((one, other) => one.made - other.made);
  // Repairs change the tree, and the steps know nothing of them.
  const stepsMakeTree = parse.errors.length === 0 && parse.steps.at(-1)?.[3] === nodes.length;

  // Gives a class to these elements and to no others.
  const holders = new Map();
  function mark(style, elements) {
    const now = new Set(elements);
    for (const old of holders.get(style) ?? []) if (!now.has(old)) old.classList.remove(style);
    for (const each of now) if (!holders.get(style)?.has(each)) each.classList.add(style);
    holders.set(style, now);
  }

  // Scrolls the pane, and not the page.
  function reveal(pane, inner) {
    if (!inner) return;
    const top = inner.offsetTop - pane.scrollTop;
    if (top < 0 || top > pane.clientHeight - 30) pane.scrollTop = inner.offsetTop - pane.clientHeight / 2;
    const left = inner.offsetLeft - pane.scrollLeft;
    if (left < 0 || left > pane.clientWidth - 60) pane.scrollLeft = inner.offsetLeft - pane.clientWidth / 2;
  }

  // An LR step has only the top of its stack, so the stacks are rebuilt as lists that share their tails.
  function readSteps() {
    const entries = [];
    let made = -1;
    let handleTop = null;
    return parse.steps.map(([phrase, begin, end, count, height, symbol, state]) => {
      const action = parse.phrases[phrase];
      const step = { action, kind: action.split(/[ ,]/)[0], begin, end, count };
      if (parse.predictive) return { ...step, goals: parse.phrases[height] };
      if (count > made) {
        const node = stepsMakeTree ? inOrderMade[count - 1] : undefined;
        entries[height] = { symbol, state, height, node, under: entries[height - 1] };
        made = count;
      }
      if (step.kind !== "rb" && step.kind !== "uce") handleTop = entries[height];
      return { ...step, height, top: handleTop };
    });
  }
  const steps = readSteps();

  const meanings = {
    shift: "Push the next token.",
    red: "A right part ends here. Start to read it back.",
    rb: "Read back one symbol.",
    uce: "The handle starts here. Replace it by its rule.",
    reduce: "Replace the handle by its rule.",
    expand: "Replace the goal on top by a right side.",
    match: "The next token is the goal on top.",
    accept: "The input is whole.",
    error: "The next token cannot come here.",
  };

  // The entries above `height` have been read back.
  function stackView({ top, height, kind }) {
    const shown = [];
    let entry = top;
    for (; entry && (shown.length < 30 || (entry.height > height - 4 && shown.length < 200)); entry = entry.under) {
      const isTaking = kind === "rb" && entry.height === height;
      const style = isTaking ? "taken taking" : entry.height > height ? "taken" : "";
      shown.push(element("span", { class: style }, entry.under ? symbolChip(entry.symbol) : null, stateLink(entry.state)));
    }
    return [entry ? "… " : null, shown.reverse()];
  }

  function handleNodes({ top, height, kind }) {
    const taken = [];
    const lowest = kind === "rb" ? height : height + 1;
    for (let entry = top; entry?.node && entry.height >= lowest; entry = entry.under) taken.push(entry.node);
    return taken;
  }

  const stepper = document.getElementById("stepper");
  const slider = element("input", {
    type: "range", min: 0, max: steps.length - 1, "aria-label": "The step to show",
    input: () => showStep(slider.valueAsNumber),
  });
  const counter = element("span", { id: "step", class: "aside" });
  const actionView = element("dd", { "aria-live": "polite" });
  const stack = element("dd", { id: "stack" });
  const buttons = [
    ["First", () => 0], ["Back", (at) => at - 1], ["Next", (at) => at + 1], ["Last", () => steps.length - 1],
  ].map(([name, target]) => element("button", { click: () => showStep(target(slider.valueAsNumber)) }, name));

  function showStep(wanted) {
    const at = Math.max(0, Math.min(wanted, steps.length - 1));
    const step = steps[at];
    slider.value = at;
    buttons.forEach((button, i) => button.setAttribute("aria-disabled", at === (i < 2 ? 0 : steps.length - 1)));
    fill(counter, `step ${at + 1} of ${steps.length}`);
    fill(actionView, element("span", { id: "action" }, step.action), " ",
      element("span", { class: "aside" }, meanings[step.kind] ?? ""));
    fill(stack, parse.predictive ? element("code", {}, step.goals) : stackView(step));

    const taken = handleNodes(step);
    const unmade = stepsMakeTree ? inOrderMade.slice(step.count) : [];
    const next = piecesOf(step.begin, step.end);
    mark("next", next);
    mark("ahead", [...pieces.slice(pieceAt.get(step.begin)), ...unmade.map((node) => node.chip)]);
    mark("taken", taken.length === 0 ? []
      : [...piecesOf(taken.at(-1).begin, taken[0].end), ...taken.map((node) => node.chip)]);
    reveal(text, next[0] ?? pieces.at(-1));
    if (stepsMakeTree) reveal(tree, (taken.at(-1) ?? unmade[0] ?? nodes[0]).chip);
  }

  let chosen = null;
  function choose(node) {
    if (!node) return;
    chosen = node;
    const own = piecesOf(node.begin, node.end);
    mark("chosen", [node.chip, ...own]);
    reveal(tree, node.chip);
    reveal(text, own[0]);
    const { target } = node.chip.dataset;
    const name = node.chip.textContent;
    fill(document.getElementById("selection"),
      target ? element("a", { href: "#" + target }, name) : name, `, bytes ${node.begin} to ${node.end} `,
      stepsMakeTree && element("button", { class: "more", click: showMaking }, "Show the step that makes it"));
  }

  function showMaking() {
    if (chosen && stepsMakeTree) showStep(steps.findLastIndex((step) => step.count === chosen.made));
  }

  mark("error", parse.errors.flatMap(([begin, end]) => piecesOf(begin, end)));
  mark("skipped", parse.skipped.flatMap(([begin, end]) => piecesOf(begin, end)));
  if (tree) {
    fill(document.getElementById("selection"), "Click on the text or on the tree to see a part in both.");
    tree.addEventListener("click", (event) => choose(nodes[chips.indexOf(event.target)]));
    text.addEventListener("click", (event) => {
      const offset = parse.cuts[pieces.indexOf(event.target)];
      choose(nodes.findLast((node) => node.begin <= offset && offset < node.end));
    });
    tree.addEventListener("keydown", (event) => {
      const at = chosen?.index ?? -1;
      const target = { ArrowDown: at + 1, ArrowRight: at + 1, ArrowUp: at - 1, ArrowLeft: chosen?.parent ?? 0 };
      if (event.key === "Enter") showMaking();
      if (!(event.key in target) || event.altKey) return;
      event.preventDefault();
      choose(nodes[target[event.key]]);
    });
  }
  if (!stepper) return;
  fill(stepper,
    element("div", { class: "controls" }, buttons, slider, counter),
    element("dl", { class: "facts" }, element("dt", {}, "Action"), actionView, element("dt", {}, "Stack"), stack));
  stepper.addEventListener("keydown", (event) => {
    const distance = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (distance && event.target !== slider && !event.altKey) showStep(slider.valueAsNumber + distance);
  });
  showStep(0);
  // Until the reader takes a step, the text and the tree are there to be read.
  mark("ahead", []);
}

if (data.parse) showParse(data.parse);
