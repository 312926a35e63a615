// What lies beneath a plan: the countries, the roads, and over both any tiles.
// The user's text only ever becomes a text node, here and in the other scripts.
const TILE = 512;

function make(tag, text, parent) {
  const node = document.createElement(tag);
  node.textContent = text;
  parent?.append(node);
  return node;
}

function addCheckbox(id, text, checked, parent, onChange) {
  const box = Object.assign(make("input", ""), { type: "checkbox", id, checked, autocomplete: "off" });
  make("label", ` ${text}`, parent).prepend(box);
  box.onchange = () => onChange(box.checked);
}

/** A layer of canvases in a pane of its own. `draw` gets a context, and a view that takes pixels at zoom 0. */
function canvasLayer(map, pane, height, draw) {
  map.createPane(pane).style.cssText = `z-index: ${height}; pointer-events: none`;
  const Layer = L.GridLayer.extend({
    createTile(tile) {
      const canvas = document.createElement("canvas");
      const sharpness = Math.min(2, window.devicePixelRatio || 1);
      canvas.width = canvas.height = TILE * sharpness;
      const context = canvas.getContext("2d");
      context.scale(sharpness, sharpness);
      const scale = 2 ** tile.z;
      draw(context, {
        zoom: tile.z,
        x: (px) => px * scale - tile.x * TILE,
        y: (py) => py * scale - tile.y * TILE,
        holds: (x, y, margin) => x > -margin && x < TILE + margin && y > -margin && y < TILE + margin,
        meets: (x1, y1, x2, y2) =>
          Math.max(x1, x2) >= 0 && Math.min(x1, x2) <= TILE && Math.max(y1, y2) >= 0 && Math.min(y1, y2) <= TILE,
      });
      return canvas;
    },
  });
  return new Layer({ tileSize: TILE, noWrap: true, pane, minZoom: -3, updateWhenZooming: false });
}

function addCountries(map, rings) {
  map.createPane("countries").style.zIndex = 100;
  const style = { color: "#b9c0c7", weight: 1, fillColor: "#fbfbf9", fillOpacity: 1, interactive: false, pane: "countries" };
  for (const turn of [-360, 0, 360]) {
    for (const ring of rings) L.polygon(ring.map(([x, y]) => [y, x + turn]), style).addTo(map);
  }
  map.attributionControl.addAttribution("Outlines: Natural Earth");
}

/** road_layer.hpp defines the numbers. */
function addRoads(map, { origin, step, main, minor }) {
  function pixels(moves) {
    const ends = new Float64Array(moves.length);
    for (let i = 0, x = 0, y = 0; i < moves.length; i += 2) {
      [x, y] = [x + moves[i], y + moves[i + 1]];
      ({ x: ends[i], y: ends[i + 1] } = map.project([origin[1] + y * step, origin[0] + x * step], 0));
    }
    return ends;
  }
  const kinds = [[pixels(minor), main.length ? "#dde1e5" : "#c3c9cf", 0.8], [pixels(main), "#a4acb5", 1.4]];
  canvasLayer(map, "roads", 150, (context, view) => {
    for (const [ends, strokeStyle, lineWidth] of kinds) {
      Object.assign(context, { strokeStyle, lineWidth }).beginPath();
      for (let i = 0; i < ends.length; i += 4) {
        const [x1, y1, x2, y2] = [view.x(ends[i]), view.y(ends[i + 1]), view.x(ends[i + 2]), view.y(ends[i + 3])];
        if (!view.meets(x1, y1, x2, y2)) continue;
        context.moveTo(x1, y1);
        context.lineTo(x2, y2);
      }
      context.stroke();
    }
  }).addTo(map);
}

/** Leaflet takes an attribution for markup. */
const asMarkup = (text) => make("span", text).outerHTML;

function addTiles(map, data, choices, legend) {
  const address = data.tiles || "https://tile.openstreetmap.org/{z}/{x}/{y}.png";
  const server = address.split("/")[2].replace(/^.*\{s\}[^.]*\./, "");
  const tiles = L.tileLayer(address, {
    attribution: data.tiles ? asMarkup(data.attribution)
      : '© <a href="https://www.openstreetmap.org/copyright">OpenStreetMap</a> contributors',
  });
  const note = document.getElementById("tile-note");
  const isSaved = location.protocol === "file:";
  const remedy = "Serve this page from a web server, or make it with --tiles and another provider.";
  tiles.on("tileerror", () => {
    note.textContent = `The background from ${server} did not load, so the outlines show instead. You may be offline` +
      (isSaved ? `, or that server refuses a page that is opened from a file, which sends no Referer. ${remedy}` : ", or that server refuses this page.");
  });
  function show(wanted) {
    choices.tiles = wanted;
    // A refusal may come as a picture, which no script can tell from a map.
    note.textContent = wanted && isSaved && !data.tiles
      ? `OpenStreetMap may refuse a page that is opened from a file, since it sends no Referer. ${remedy}` : "";
    if (wanted) tiles.addTo(map);
    else tiles.remove();
  }
  show(choices.tiles ?? data.tiles !== "");
  addCheckbox("streets", `Street map (tells ${server} where you look)`, choices.tiles, legend, show);
}

/** Leaflet's own scale would call the plane's unit a metre. */
function addPlainScale(map, scale) {
  const control = L.control({ position: "bottomleft" });
  const bar = Object.assign(make("div", ""), { className: "leaflet-control-scale-line" });
  control.onAdd = () => bar;
  const update = () => {
    const pixels = scale * 2 ** map.getZoom();
    const power = 10 ** Math.floor(Math.log10(120 / pixels));
    const length = power * [5, 2, 1].find((digit) => digit * power * pixels <= 120.001);
    bar.textContent = +length.toPrecision(1);
    bar.style.width = `${length * pixels}px`;
  };
  control.addTo(map);
  map.on("zoomend", update);
  update();
}

function addBackdrop(map, data, choices, legend) {
  map.getContainer().classList.toggle("sea", data.countries.length > 0);
  if (data.countries.length) addCountries(map, data.countries);
  if (data.roads) addRoads(map, data.roads);
  if (data.road_credit) map.attributionControl.addAttribution(asMarkup(data.road_credit.split(",")[0]));
  if (data.in_degrees) {
    addTiles(map, data, choices, legend);
    L.control.scale().addTo(map);
  } else if (data.scale) {
    addPlainScale(map, data.scale);
  }
}
