// A control for each param, and one for the seed.

import { find, make, post, short } from "./dom.js";

/** @typedef {import("./types.js").Param} Param */

const panel = find("params", HTMLElement);
let layout = "";
/** @type {((param: Param) => void)[]} */
let updaters = [];
// One at a time, so that the server gets a drag's values in order.
let sending = Promise.resolve();

/** @param {object} action */
function send(action) {
  sending = sending.then(async () => void (await post(action)));
}

/**
 * A range for a number that declares none.
 * @param {number} number
 */
function guessBounds(number) {
  return number === 0 ? [-1, 1] : [Math.min(0, 2 * number), Math.max(0, 2 * number)];
}

/**
 * @param {Param} param
 * @returns {[HTMLElement[], (param: Param) => void]} The inputs, and how to show a new value.
 */
function inputsFor(param) {
  const set = (/** @type {string} */ value) => send({ action: "set", name: param.name, value });
  if (param.kind === "choice") {
    const select = make("select", { name: param.name }, ...(param.choices ?? []).map((word) => make("option", {}, word)));
    select.onchange = () => set(select.value);
    return [[select], (now) => (select.value = now.text)];
  }
  if (param.kind === "bool") {
    const box = make("input", { type: "checkbox", name: param.name });
    box.onchange = () => set(String(box.checked));
    return [[box], (now) => (box.checked = now.text === "true")];
  }
  const field = make("input", { type: param.kind === "color" ? "color" : "text", name: param.name });
  field.onchange = () => set(field.value);
  const showText = (/** @type {Param} */ now) => {
    if (document.activeElement !== field) field.value = now.text;
  };
  if (param.kind !== "number") return [[field], showText];

  const [low, high] = param.bounds ?? guessBounds(param.number ?? 0);
  const fine = 10 ** Math.floor(Math.log10((high - low || 1) / 100));
  const slider = make("input", { type: "range", min: String(low), max: String(high), step: param.whole ? "1" : "any", ariaLabel: param.name });
  const spell = (/** @type {number} */ number) => {
    if (param.whole || number === low || number === high) return String(number);
    return String(Math.min(Math.max(Number(short(Math.round(number / fine) * fine)), low), high));
  };
  slider.oninput = () => set((field.value = spell(slider.valueAsNumber) + (param.unit ?? "")));
  const show = (/** @type {Param} */ now) => {
    if (slider.matches(":active")) return;
    slider.value = String(now.number);
    showText(now);
  };
  return [[slider, field], show];
}

const seedField = make("input", { type: "text", name: "seed", inputMode: "numeric", pattern: "[0-9]{1,20}", required: true });
// A seed has 64 bits, more than a number holds, so it travels as digits.
const SEEDS = 2n ** 64n;
const typedSeed = () => (/^[0-9]+$/.test(seedField.value) ? BigInt(seedField.value) : 0n);
seedField.oninput = () => seedField.setCustomValidity(typedSeed() < SEEDS ? "" : `The largest seed is ${SEEDS - 1n}.`);
seedField.onchange = () => seedField.reportValidity() && send({ action: "seed", seed: seedField.value });
const nextSeed = make("button", {}, "Next");
nextSeed.onclick = () => send({ action: "seed", seed: (seedField.value = String((typedSeed() + 1n) % SEEDS)) });

const save = find("save", HTMLButtonElement);
const reset = find("reset", HTMLButtonElement);
save.onclick = () => send({ action: "save" });
reset.onclick = () => send({ action: "reset" });

/**
 * Inputs are rebuilt only when the params themselves change, so that a drag is never cut short.
 * @param {import("./types.js").State} state
 */
export function showControls({ params = [], seed = "0", adjusted = false }) {
  const wanted = JSON.stringify(params.map(({ name, doc, kind, unit, bounds }) => [name, doc, kind, unit, bounds]));
  if (wanted !== layout) {
    layout = wanted;
    const controls = params.map(inputsFor);
    updaters = controls.map((control) => control[1]);
    const rows = params.map(({ name, doc }, index) => make("label", { className: "param", title: doc }, make("span", {}, name), ...controls[index][0]));
    panel.replaceChildren(...rows, make("label", { className: "param" }, make("span", {}, "seed"), seedField, nextSeed));
  }
  params.forEach((param, index) => updaters[index](param));
  if (document.activeElement !== seedField) seedField.value = seed;
  save.disabled = reset.disabled = !adjusted;
}
