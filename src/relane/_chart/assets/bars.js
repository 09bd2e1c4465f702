// How a booking looks. Each state has a sign as well as a colour, and some a texture or outline.

const PALETTE = {};
const FAMILY = getComputedStyle(document.body).fontFamily;
const font = (size, weight = 400) => `${weight} ${size}px ${FAMILY}`;
const colour = (name) =>
  (PALETTE[name] ??= getComputedStyle(document.body).getPropertyValue(`--${name}`).trim());

// Signs are strokes in a square of 10, so that they need no font.
const LOOKS = {
  booked: { label: "Booked" },
  new: { label: "New", sign: new Path2D("M5 1v8M1 5h8"), bold: true },
  moved: { label: "Moved", sign: new Path2D("M1 0.5v3q0 3 3 3h5M6.5 3.5l3 3-3 3"), bold: true },
  retimed: {
    label: "New times",
    sign: new Path2D("M0.5 5h9M3 2.5L0.5 5L3 7.5M7 2.5L9.5 5L7 7.5"),
    bold: true,
  },
  pinned: { label: "Pinned", sign: new Path2D("M2.5 0.7h5M3.7 1v3L2 6h6L6.3 4V1M5 6v4") },
  frozen: { label: "Frozen", sign: new Path2D("M5 0v10M0.7 2.5l8.6 5M0.7 7.5l8.6-5"), slant: 1 },
  clashing: { label: "Clashing", sign: new Path2D("M5 0.5v5.5M5 9.2v0.3"), bold: true, slant: -1 },
  unfit: {
    label: "Unfit lane",
    sign: new Path2D("M5 0.7a4.3 4.3 0 1 0 0.01 0M2 8l6-6"),
    slant: -1,
  },
  refused: { label: "Refused", sign: new Path2D("M1.5 1.5l7 7M8.5 1.5l-7 7"), dash: [4, 3] },
  unplaced: { label: "No lane", sign: new Path2D("M5 1.5a3.5 3.5 0 1 0 0.01 0"), dash: [1.5, 2] },
  upgraded: { label: "Upgraded", sign: new Path2D("M1.5 4.5L5 1l3.5 3.5M1.5 9L5 5.5L8.5 9") },
  missed: {
    label: "Wish missed",
    sign: new Path2D("M5 9.3L1 5C-1 1 4-1 5 3c1-4 6-2 4 2zM0 10L10 0"),
  },
  endless: { label: "No end yet", sign: new Path2D("M1 1.5L4.5 5L1 8.5M5.5 1.5L9 5L5.5 8.5") },
};

// Sizes a canvas for the screen's density, and returns it cleared.
function pen(canvas, width, height) {
  const ratio = window.devicePixelRatio;
  const size = [Math.round(width * ratio), Math.round(height * ratio)];
  if (canvas.width !== size[0] || canvas.height !== size[1]) [canvas.width, canvas.height] = size;
  const context = canvas.getContext("2d");
  context.setTransform(ratio, 0, 0, ratio, 0, 0);
  context.clearRect(0, 0, width, height);
  context.textBaseline = "middle";
  return context;
}

function fill(context, name, x, y, width, height) {
  context.fillStyle = colour(name);
  context.fillRect(x, y, width, height);
}

function trace(context, { x, y, width, height }, grow = 0) {
  context.beginPath();
  context.roundRect(
    x - grow,
    y - grow,
    width + 2 * grow,
    height + 2 * grow,
    Math.min(4, height / 4),
  );
}

function stroke(context, name, width = 1, dash = []) {
  context.strokeStyle = colour(name);
  context.lineWidth = width;
  context.setLineDash(dash);
  context.stroke();
}

// Writes as much of the text as fits.
function write(context, name, text, x, y, room = Infinity) {
  let shown = text.slice(0, 200);
  const width = room < Infinity ? context.measureText(shown).width : 0;
  if (width > room) {
    const letters = [...shown];
    let count = Math.floor((letters.length * room) / width);
    do shown = letters.slice(0, count).join("") + "…";
    while (context.measureText(shown).width > room && --count > 1);
    if (count < 2) return;
  }
  context.fillStyle = colour(name);
  context.fillText(shown, x, y);
}

function hatch(context, { x, y, width, height }, name, slant, strength = 0.28) {
  context.save();
  context.clip();
  context.globalAlpha *= strength;
  context.beginPath();
  for (let at = x - height; at < x + width + height; at += 7) {
    context.moveTo(at, y + height);
    context.lineTo(at + slant * height, y);
  }
  stroke(context, name, slant < 0 && strength < 0.5 ? 2 : 1);
  context.restore();
}

function drawClosed(context, box) {
  fill(context, "closed", box.x, box.y, box.width, box.height);
  if (box.width < 4) return;
  context.beginPath();
  context.rect(box.x, box.y, box.width, box.height);
  hatch(context, box, "closed-edge", -1, 0.7);
}

function drawSign(context, state, x, y) {
  context.save();
  context.translate(x, y - 5);
  context.setLineDash([]);
  context.lineCap = context.lineJoin = "round";
  context.lineWidth = state === "clashing" ? 2.2 : 1.4;
  context.strokeStyle = colour("ink");
  context.stroke(LOOKS[state].sign);
  context.restore();
}

// `left` is where the bar comes into sight: its signs and name stay there.
function drawBar(context, box, states, text, left = box.x) {
  const [state] = states;
  const { bold, dash, slant } = LOOKS[state];
  if (box.width < 8) {
    const solid = state === "booked" ? "sliver" : `${state}-edge`;
    return fill(context, solid, box.x, box.y, box.width, box.height);
  }
  trace(context, box, -0.5);
  context.fillStyle = colour(state);
  context.fill();
  stroke(context, `${state}-edge`, bold ? 1.5 : 1, dash);
  if (slant) hatch(context, box, `${state}-edge`, slant);
  if (box.height < 12) return;
  const [middle, right] = [box.y + box.height / 2, box.x + box.width];
  let x = Math.max(box.x, left) + (box.width < 20 ? (box.width - 10) / 2 : 5);
  for (const each of states) {
    if (!LOOKS[each].sign || box.width < 12 || x + 11 > right) continue;
    drawSign(context, each, x, middle);
    x += 14;
  }
  if (text && right - x > 9) write(context, "ink", text, x, middle + 0.5, right - x - 3);
}
