// Draws the data of map_data.cpp with Leaflet. `frame` is a centre and a zoom, or false to show all.
function drawMap(data, choices, frame) {
  const { items, groups, closed, plants } = data;
  const GREY = "#8c939b", RED = "#b2182b", INK = "#1d2329";
  const MOST_LINES = 12000; // In a tile. More would only blacken it.
  const MOST_MARKERS = 300; // Beyond these, sites are drawn on the tiles and not as elements.
  const MOST_NAMED = 25;
  const MOST_LISTED = 200;
  const CLICK_PIXELS = 10;
  const count = items.x.length;
  let chosen = -1; // The group that is shown alone.

  const colour = (group) => (group < 0 ? GREY : data.palette[(groups.colour?.[group] ?? group) % data.palette.length]);
  const isFaded = (i, group) => (chosen >= 0 && group !== chosen) || (choices.moved && items.moved && !items.moved[i]);
  const place = (list, i) => L.latLng(list.y[i], list.x[i]);
  const hasPlace = (list, i) => list.x[i] !== null;
  const indices = (list) => [...list.x.keys()].filter((i) => hasPlace(list, i));
  const nameOf = (list, i) => list.id?.[i] || `no. ${i + 1}`;
  const membersOf = (group) =>
    indices(items).filter((i) => items.group[i] === group)
      .concat(data.splits.filter((split) => split[1] === group).map((split) => split[0]));

  const [box, legend, panel] = ["map", "legend", "members"].map((id) => document.getElementById(id));
  [legend, panel].forEach((node) => node.replaceChildren());
  const map = L.map(box, {
    crs: data.in_degrees ? L.CRS.EPSG3857 : L.CRS.Simple,
    preferCanvas: true, zoomSnap: 0.25, fadeAnimation: false,
    minZoom: data.in_degrees ? 0 : -3, maxZoom: data.in_degrees ? 18 : 9,
  });
  const padding = [30, 30];
  const everything = [items, groups, closed, plants].flatMap((list) => indices(list).map((i) => place(list, i)));
  const showAll = () => map.fitBounds(L.latLngBounds(everything), { padding, maxZoom: 15, animate: false });
  showAll();

  // Pixels at zoom 0, from which a tile gets its own by one multiplication.
  function project(list) {
    list.px = new Float64Array(list.x.length).fill(NaN);
    list.py = list.px.slice();
    for (const i of indices(list)) ({ x: list.px[i], y: list.py[i] } = map.project(place(list, i), 0));
  }
  [items, groups, closed].forEach(project);
  const world = data.in_degrees ? 256 : Infinity;

  // A dot's area follows its demand, between sizes that can be seen and that leave room.
  const usualRadius = Math.min(5, Math.max(1.2, 70 / Math.sqrt(count)));
  const meanDemand = items.demand ? items.demand.reduce((sum, each) => sum + each, 0) / count : 0;
  const radii = Float32Array.from(items.x, (_, i) =>
    meanDemand > 0 ? Math.min(16, Math.max(1, usualRadius * Math.sqrt(items.demand[i] / meanDemand))) : usualRadius);
  const firstZoom = map.getZoom();
  const closer = (view) => 2 ** (view.zoom - firstZoom);
  if (frame) map.setView(...frame, { animate: false });
  const links = indices(items).filter((i) => data.on_sites && items.group[i] >= 0)
    .map((i) => [i, items.group[i]]).concat(data.splits);

  /** Collects shapes by colour, since a canvas is slow to change it. */
  class Paths extends Map {
    of(style) {
      return this.get(style) ?? this.set(style, new Path2D()).get(style);
    }
  }

  function drawLinks(context, view) {
    const seen = [];
    const add = (group, ...ends) => view.meets(...ends) && seen.push([group, ...ends]);
    // The same lines in every tile, or they would end at its edge.
    const stride = chosen < 0 ? Math.ceil(links.length / MOST_LINES / Math.max(1, closer(view))) : 1;
    for (let link = 0; link < links.length; link += stride) {
      const [i, group] = links[link];
      if (isFaded(i, group)) continue;
      const [from, to] = [items.px[i], groups.px[group]];
      const [y1, y2] = [view.y(items.py[i]), view.y(groups.py[group])];
      // The short way may lead round the back of the globe.
      const turn = Math.abs(to - from) > world / 2 ? Math.sign(to - from) * world : 0;
      add(group, view.x(from), y1, view.x(to - turn), y2);
      if (turn) add(group, view.x(from + turn), y1, view.x(to), y2);
    }
    context.globalAlpha = count > 2000 || data.roads ? 0.2 : 0.45;
    for (const [group, x1, y1, x2, y2] of seen) {
      context.strokeStyle = colour(group);
      context.beginPath();
      context.moveTo(x1, y1);
      context.lineTo(x2, y2);
      context.stroke();
    }
  }

  function drawDots(context, view) {
    const [dots, faded, crosses, rings] = [new Paths(), new Paths(), new Path2D(), new Path2D()];
    const growth = Math.min(Math.max(1, 4 / usualRadius), Math.max(1, closer(view) ** 0.4));
    for (let i = 0; i < count; ++i) {
      const [x, y, radius, group] = [view.x(items.px[i]), view.y(items.py[i]), growth * radii[i], items.group[i]];
      if (!view.holds(x, y, radius + 3)) continue;
      if (items.moved?.[i] && !isFaded(i, group) && group >= 0 && radius >= 2) {
        rings.moveTo(x + radius, y);
        rings.arc(x, y, radius, 0, 2 * Math.PI);
      }
      if (group < 0 && data.solved) {
        const arm = Math.max(2.5, radius);
        for (const side of [-arm, arm]) {
          crosses.moveTo(x - arm, y - side);
          crosses.lineTo(x + arm, y + side);
        }
        continue;
      }
      const path = isFaded(i, group) ? faded.of(GREY) : dots.of(colour(group));
      if (radius < 2) {
        path.rect(x - radius, y - radius, 2 * radius, 2 * radius);
      } else {
        path.moveTo(x + radius, y);
        path.arc(x, y, radius, 0, 2 * Math.PI);
      }
    }
    for (const [paths, alpha] of [[faded, 0.25], [dots, 0.8]]) {
      context.globalAlpha = alpha;
      for (const [style, path] of paths) {
        context.fillStyle = style;
        context.fill(path);
      }
    }
    Object.assign(context, { strokeStyle: RED, lineWidth: 1.5 }).stroke(crosses);
    Object.assign(context, { strokeStyle: INK, lineWidth: 1 }).stroke(rings);
  }

  function drawSquares(context, view, list, side, stroke, fill) {
    Object.assign(context, { globalAlpha: 1, lineWidth: 1.2, strokeStyle: stroke });
    for (let i = 0; i < list.x.length; ++i) {
      const [x, y] = [view.x(list.px[i]), view.y(list.py[i])];
      if (!view.holds(x, y, side)) continue;
      if (fill(i)) {
        context.fillStyle = fill(i);
        context.fillRect(x - side / 2, y - side / 2, side, side);
      }
      context.strokeRect(x - side / 2, y - side / 2, side, side);
    }
  }

  const hasMarkers = groups.x.length <= MOST_MARKERS;
  const drawing = canvasLayer(map, "drawing", 450, (context, view) => {
    drawSquares(context, view, closed, closed.x.length > MOST_MARKERS ? 5 : 9, GREY, (i) => closed.marked[i] && INK);
    drawLinks(context, view);
    drawDots(context, view);
    if (!hasMarkers) drawSquares(context, view, groups, 7, INK, colour);
  });

  function popUp(list, i, facts) {
    const content = make("div", "");
    make("b", nameOf(list, i), content);
    const table = make("dl", "", content);
    for (const [name, value] of [...facts, ...list.columns.map(([title, cells]) => [title, cells[i]])]) {
      if (value === null || value === undefined || value === "") continue;
      make("dt", name, table);
      make("dd", value, table);
    }
    L.popup().setLatLng(place(list, i)).setContent(content).openOn(map);
  }

  const withUnit = (distance) => (distance === null ? null : `${distance}${data.unit}`);
  function popUpItem(i) {
    const group = items.group[i];
    const where = data.on_sites ? ["served by", group < 0 ? "nobody" : nameOf(groups, group)]
      : ["cluster", group < 0 ? "none" : group];
    popUp(items, i, [where, ["distance", withUnit(items.distance[i])], ["moved", items.moved?.[i] ? "yes" : ""]]);
  }

  function popUpNearest(event) {
    const at = map.project(event.latlng, 0);
    let nearest = { distance: CLICK_PIXELS / 2 ** map.getZoom() };
    for (const list of [groups, items, closed]) {
      for (let i = 0; i < list.x.length; ++i) {
        const distance = Math.hypot(list.px[i] - at.x, list.py[i] - at.y);
        if (distance < nearest.distance) nearest = { distance, list, i };
      }
    }
    if (nearest.list === items) popUpItem(nearest.i);
    else if (nearest.list) popUp(nearest.list, nearest.i, nearest.list === closed ? [["status", closed.marked[nearest.i] ? data.mark : "closed"]] : []);
  }

  /** Shows one group alone, or all again, and tells `onChoice` which. */
  function choose(group, onChoice) {
    chosen = group === chosen ? -1 : group;
    onChoice(chosen);
    panel.replaceChildren();
    map.closePopup();
    drawing.redraw();
    if (chosen < 0) return showAll();
    const members = membersOf(chosen);
    const places = members.map((i) => place(items, i)).concat(hasPlace(groups, chosen) ? [place(groups, chosen)] : []);
    if (places.length) map.fitBounds(L.latLngBounds(places), { padding, maxZoom: map.getMaxZoom() - 5, animate: false });
    const more = members.length > MOST_LISTED ? `, and ${members.length - MOST_LISTED} more` : "";
    make("b", `${data.on_sites ? nameOf(groups, chosen) : `Cluster ${chosen}`}: `, panel);
    panel.append(members.slice(0, MOST_LISTED).map((i) => nameOf(items, i)).join(", ") + more + " ");
    make("button", "Show all", panel).onclick = () => choose(chosen, onChoice);
    box.scrollIntoView({ block: "nearest" });
  }

  /** A name is left out while it would cover an earlier one. */
  function spaceNames() {
    const taken = [];
    for (const name of box.querySelectorAll(".name")) {
      const own = name.getBoundingClientRect();
      const covers = taken.some((other) =>
        own.left < other.right && other.left < own.right && own.top < other.bottom && other.top < own.bottom);
      name.style.visibility = covers ? "hidden" : "";
      if (!covers) taken.push(own);
    }
  }

  function addMarker(list, i, background, isNamed) {
    const side = groups.x.length > 60 ? 11 : 17;
    const state = list.state?.[i];
    const icon = L.divIcon({ className: `site ${state ?? ""}`, iconSize: [side, side] });
    const marker = L.marker(place(list, i), { icon }).addTo(map);
    Object.assign(marker.getElement().style, { background, borderRadius: data.on_sites ? "0" : "50%", fontSize: `${side}px` });
    marker.on("click", () => popUp(list, i, [["in the plan", state]]));
    marker.bindTooltip(make("span", nameOf(list, i).slice(0, 30)),
      { permanent: isNamed, direction: "right", offset: [5, 0], className: "name" });
  }

  function addMarkers() {
    const lost = indices(closed).filter((i) => closed.state?.[i]).slice(0, MOST_MARKERS);
    const isNamed = data.on_sites && groups.x.length <= MOST_NAMED;
    indices(groups).forEach((group) => addMarker(groups, group, colour(group), isNamed));
    lost.forEach((site) => addMarker(closed, site, "#fff", isNamed && lost.length <= MOST_NAMED));
    map.on("zoomend moveend", spaceNames);
    spaceNames();
  }

  function addPlants() {
    const WIDEST_LINE = 9;
    const largest = data.supplies.reduce((most, [, , amount]) => Math.max(most, amount), 0);
    for (const [plant, group, amount] of data.supplies) {
      L.polyline([place(plants, plant), place(groups, group)], { color: INK, opacity: 0.5, weight: 1 + WIDEST_LINE * amount / largest })
        .bindTooltip(make("span", `${nameOf(plants, plant)} to ${nameOf(groups, group)}: ${amount.toLocaleString("en")}`), { sticky: true })
        .addTo(map);
    }
    for (const plant of indices(plants)) {
      const own = data.supplies.filter((supply) => supply[0] === plant);
      const icon = L.divIcon({ className: "plant", html: own.length ? "▲" : "△", iconSize: [22, 22] });
      L.marker(place(plants, plant), { icon }).addTo(map)
        .on("click", () => popUp(plants, plant, own.map(([, group, amount]) => [nameOf(groups, group), amount.toLocaleString("en")])))
        .bindTooltip(make("span", nameOf(plants, plant).slice(0, 30)),
          { permanent: plants.x.length <= MOST_NAMED, direction: "left", offset: [-6, 0], className: "name" });
    }
  }

  function addLegend() {
    const hasState = (state) => groups.state?.includes(state) || closed.state?.includes(state);
    const entries = [
      [groups.x.length > 0 && !groups.state, data.on_sites ? "■" : "◉", data.on_sites ? "Open site" : "Centre"],
      [hasState("kept"), "■", "Kept"],
      [hasState("opened"), "⊞", "Opened by the plan"],
      [hasState("closed"), "⊠", "Closed by the plan", INK],
      [closed.x.length > 0, "□", groups.state ? "Other site" : "Closed site", GREY],
      [closed.marked?.includes(1), "■", data.mark.replace(/^./, (first) => first.toUpperCase()), INK],
      [plants.x.length > 0, "▲", "Plant; a wider line carries more", INK],
      [true, "●", data.on_sites ? (items.demand ? "Client, sized by demand" : "Client") : "Point"],
      [items.moved?.includes(1), "◎", "A rim marks a moved client", INK],
      [data.solved && items.group.includes(-1), "✕", data.on_sites ? "Not served" : "Left out", RED],
      [data.outlines.some((outline) => outline.length), "◯", data.on_sites ? "Reach" : "Cluster"],
    ];
    for (const [, sign, text, style] of entries.filter(([shown]) => shown)) {
      const mark = make("b", sign);
      mark.style.color = style ?? "";
      make("span", text, legend).prepend(mark);
    }
    if (items.moved?.includes(1)) {
      addCheckbox("moved", "Only the moved clients", !!choices.moved, legend, (wanted) => {
        choices.moved = wanted;
        drawing.redraw();
      });
    }
  }

  addLegend();
  addBackdrop(map, data, choices, legend);
  data.outlines.forEach((ring, group) =>
    L.polygon(ring.map(([x, y]) => [y, x]), { color: colour(group), weight: 1, fillOpacity: 0.06, interactive: false }).addTo(map));
  drawing.addTo(map);
  addPlants();
  if (hasMarkers) addMarkers();
  map.on("click", popUpNearest);
  return { map, choose };
}
