// Shows one of the page's maps at a time. map_views.cpp writes them.
(() => {
  const [first, views] = ["data", "views"].map((id) => JSON.parse(document.getElementById(id).textContent));
  const isObject = (value) => value?.constructor === Object;
  const patched = (base, patch) => Object.fromEntries(Object.entries({ ...base, ...patch }).map(([key, value]) =>
    [key, isObject(base[key]) && isObject(patch[key]) ? patched(base[key], patch[key]) : value]));
  const within = (name) => [...document.querySelectorAll(`[data-${name}]`)]
    .map((node) => [+node.dataset[name], node.closest("tr") ?? node]);
  const [switches, rows] = [within("view"), within("group")];
  const choices = {}; // What the reader has ticked. It outlasts a change of view.
  let current;

  function show(number) {
    const data = patched(first, views[number].patch);
    const keepsFrame = current && data.in_degrees && current.in_degrees;
    const frame = keepsFrame && [current.map.getCenter(), current.map.getZoom()];
    current?.map.remove();
    current = { number, in_degrees: data.in_degrees, ...drawMap(data, choices, frame) };
    switches.forEach(([own, node]) => node.classList.toggle("chosen", own === number));
    rows.forEach(([, row]) => row.classList.remove("chosen"));
    document.getElementById("view-name")?.replaceChildren(views[number].name);
  }

  function onUse(node, act) {
    node.onclick = act;
    if (node.tagName !== "TR") return;
    node.tabIndex = 0;
    node.onkeydown = (event) => event.key === "Enter" && act();
  }

  for (const [number, node] of switches) {
    onUse(node, () => {
      show(number);
      current.map.getContainer().scrollIntoView({ block: "nearest" });
    });
  }
  for (const [group, row] of rows) {
    onUse(row, () => {
      if (current.number !== 0) show(0);
      current.choose(group, (chosen) => rows.forEach(([own, each]) => each.classList.toggle("chosen", own === chosen)));
    });
  }
  document.getElementById("still").remove();
  document.getElementById("map").hidden = false;
  show(0);
})();
