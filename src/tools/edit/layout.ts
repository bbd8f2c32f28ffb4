export const EDITOR_HTML = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<title>Mousewright editor</title>
<link rel="stylesheet" href="style.css">
<link rel="icon" href="data:,">
<script type="module" src="main.js"></script>
<header>
  <b id="file"></b>
  <select id="window" aria-label="Window"></select>
  <button id="raise">Bring to front</button>
  <span class="space"></span>
  <button id="out" aria-label="Zoom out">−</button>
  <button id="fit" title="Fit the window">100%</button>
  <button id="in" aria-label="Zoom in">+</button>
  <button id="undo" title="Ctrl+Z">Undo</button>
  <button id="redo" title="Ctrl+Y">Redo</button>
  <button id="save" class="primary" title="Ctrl+S">Save</button>
</header>
<nav>
  <input id="filter" type="search" placeholder="Filter regions" aria-label="Filter regions">
  <select id="list" size="2" aria-label="Regions"></select>
</nav>
<main><canvas id="canvas" tabindex="0"></canvas><p id="notice" role="status"></p></main>
<aside>
  <p id="help" class="faint">Drag in the window to draw a region. Drag one to move it, or its edge to resize it. Arrow keys nudge it, and with Shift resize it.<br><br>Alt+drag draws over another region. The wheel zooms, and the right button pans.</p>
  <div id="inspector" hidden>
    <label>Name <input id="name" spellcheck="false"></label>
    <div class="edges">
      <label>Left <input id="left" type="number"></label><label>Top <input id="top" type="number"></label>
      <label>Right <input id="right" type="number"></label><label>Bottom <input id="bottom" type="number"></label>
    </div>
    <fieldset id="looks">
      <legend>Find it by</legend>
      <div class="row">
        <button id="by-rect">Place</button><button id="by-picture">Picture</button>
        <button id="by-color">Colour</button><button id="by-element">Element</button>
      </div>
      <select id="elements" aria-label="Element" hidden></select>
      <p id="look"></p>
      <label id="anywhere-row" class="row"><input id="anywhere" type="checkbox"> Search the whole window</label>
    </fieldset>
    <p id="found" role="status"></p>
    <div class="row"><button id="try">Try</button><button id="copy">Copy</button><button id="delete">Delete</button></div>
    <p id="outcome" role="status"></p>
  </div>
</aside>
<footer><span id="swatch"></span><code id="pointer"></code><span class="space"></span><span id="message" role="status"></span></footer>
</html>`;

export const EDITOR_CSS = `
body { display: grid; grid-template: auto minmax(0, 1fr) auto / 190px minmax(0, 1fr) 316px; height: 100vh }
header, footer { grid-column: 1 / -1; padding: 8px 12px }
header, footer, .row { display: flex; align-items: center; gap: 6px }
header, footer, nav, aside { background: var(--panel); outline: 1px solid var(--line) }
header b { margin-right: 8px; overflow: hidden; text-overflow: ellipsis; white-space: nowrap }
footer { min-height: 38px }
.space { flex: 1 }
button, input, select { font: inherit; color: inherit; background: var(--panel); border: 1px solid var(--line); border-radius: 6px; padding: 5px 9px; min-width: 0 }
button { cursor: pointer; white-space: nowrap }
button:hover { border-color: var(--accent) }
button:disabled { opacity: .45; pointer-events: none }
.primary, [aria-pressed=true] { background: var(--accent); border-color: var(--accent); color: var(--panel) }
#window { max-width: 280px }
nav { display: grid; grid-template: auto minmax(0, 1fr) / minmax(0, 1fr); gap: 8px; padding: 10px }
#list { border: 0; padding: 0; outline: 0; overflow-y: auto }
#list option { padding: 4px 8px; border-radius: 5px }
main { position: relative }
canvas { position: absolute; width: 100%; height: 100%; outline: 0; touch-action: none }
#notice { position: absolute; inset: 0 12px auto; padding: 8px 12px; border-radius: 6px; background: var(--panel); color: var(--warn); pointer-events: none }
#notice:empty { display: none }
aside { padding: 12px; overflow: auto; overflow-wrap: anywhere }
label:not(.row), legend { color: var(--faint); font-size: 12px }
label:not(.row) input, #elements { display: block; width: 100%; color: var(--text); font-size: 14px }
.edges { display: grid; grid-template-columns: 1fr 1fr; gap: 6px; margin: 8px 0 12px }
fieldset { border: 0; margin: 0; padding: 0; min-width: 0 }
.row button { flex: auto; padding-inline: 4px }
#elements { margin-top: 8px }
#look img { max-width: 100%; max-height: 120px; outline: 1px solid var(--line); image-rendering: pixelated }
#found { font-weight: 600; min-height: 1.45em }
#swatch { width: 16px; height: 16px; border-radius: 4px }
`;
