// Makes the report's controls work, by hiding what they do not ask for. Without it the page shows everything.
// It reads the page's text and never writes markup, so that a font's names stay text.

/** A code point as a search gives it: `U+E9`, or at least four hexadecimal digits. */
const CODE_POINT = /^(?:u\+([\da-f]{1,6})|([\da-f]{4,6}))$/i;

/**
 * @typedef {object} Glyph
 * @property {HTMLElement} element
 * @property {string} name
 * @property {number[]} codes The code points of its characters.
 * @property {string[]} findings The values of the filter of concerns that let it through.
 */

/**
 * @param {ParentNode} parent
 * @param {string} selector
 * @returns {HTMLElement[]}
 */
function all(parent, selector) {
  return [...parent.querySelectorAll(selector)].filter((element) => element instanceof HTMLElement);
}

/**
 * Calls `update` with the values of a section's form, now and whenever they change.
 * @param {HTMLElement} section
 * @param {(values: FormData) => void} update
 */
function follow(section, update) {
  const form = section.querySelector("form");
  if (!form) {
    return;
  }
  const refresh = () => update(new FormData(form));
  form.addEventListener("input", refresh);
  form.addEventListener("submit", (event) => event.preventDefault());
  // A browser restores a form's values when the reader comes back to the page, and sends no input event.
  window.addEventListener("pageshow", refresh);
  refresh();
}

/**
 * Shows the pictures whose every `data-` attribute has a value that the control of that name has chosen.
 * @param {HTMLElement} section
 */
function controlText(section) {
  const parts = all(section, "[data-script], [data-face]");
  follow(section, (values) => {
    for (const part of parts) {
      part.hidden = !Object.entries(part.dataset).every(([name, value]) => values.getAll(name).includes(value ?? ""));
    }
    section.style.setProperty("--zoom", String(values.get("zoom")));
  });
}

/**
 * @param {HTMLElement} element
 * @returns {Glyph}
 */
function readGlyph(element) {
  const { codes = "", findings = "" } = element.dataset;
  return {
    element,
    name: element.querySelector("b")?.textContent ?? "",
    codes: words(codes).map((code) => parseInt(code, 16)),
    findings: words(findings),
  };
}

/** @param {string} text */
function words(text) {
  return text.split(/\s+/).filter(Boolean);
}

/**
 * A lone character finds only its own glyph, since most names contain most letters.
 * @param {Glyph} glyph
 * @param {string} term
 */
function matches(glyph, term) {
  if ([...term].length === 1) {
    return glyph.name === term || glyph.codes.some((code) => code === term.codePointAt(0));
  }
  const digits = CODE_POINT.exec(term);
  if (digits && glyph.codes.includes(parseInt(digits[1] ?? digits[2], 16))) {
    return true;
  }
  return glyph.name.toLowerCase().includes(term.toLowerCase());
}

/**
 * Shows the glyphs that pass both filters and match any term of the search.
 * @param {HTMLElement} section
 */
function controlGlyphs(section) {
  const glyphs = all(section, "details").map(readGlyph);
  const groups = all(section, ".group");
  const count = section.querySelector("output");
  follow(section, (values) => {
    const terms = words(String(values.get("search")));
    const concern = String(values.get("concern"));
    const status = String(values.get("status"));
    for (const glyph of glyphs) {
      const isFound = terms.length === 0 || terms.some((term) => matches(glyph, term));
      const hasConcern = !concern || glyph.findings.includes(concern);
      const hasStatus = !status || glyph.element.dataset.status === status;
      glyph.element.hidden = !(isFound && hasConcern && hasStatus);
    }
    for (const group of groups) {
      group.hidden = !group.querySelector("details:not([hidden])");
    }
    const shown = glyphs.filter((glyph) => !glyph.element.hidden);
    count?.replaceChildren(`${shown.length} of ${glyphs.length} glyphs`);
    if (shown.length === 1) {
      shown[0].element.setAttribute("open", "");
    }
    section.dataset.layers = values.getAll("layer").join(" ");
  });
}

/**
 * Unfolds the glyph that a link leads to, and clears the filters if they hide it.
 * @param {MouseEvent} event
 */
function revealLinkedGlyph({ target: link }) {
  const glyph = link instanceof HTMLAnchorElement && document.getElementById(link.hash.slice(1));
  if (!(glyph instanceof HTMLDetailsElement)) {
    return;
  }
  glyph.open = true;
  if (glyph.hidden) {
    const form = glyph.closest("section")?.querySelector("form");
    form?.reset();
    form?.dispatchEvent(new Event("input"));
  }
}

/** Makes a pixel of each picture a whole number of the screen's, since uneven pixels would look like uneven stems. */
function fitPixelsToScreen() {
  const ratio = window.devicePixelRatio;
  document.documentElement.style.setProperty("--pixel", String(Math.max(1, Math.round(ratio)) / ratio));
}

all(document, "#text").forEach(controlText);
all(document, "#glyphs").forEach(controlGlyphs);
document.addEventListener("click", revealLinkedGlyph);
window.addEventListener("resize", fitPixelsToScreen);
fitPixelsToScreen();
