export const EDITOR_HTML = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<title>Mousewright editor</title>
<link rel="stylesheet" href="style.css">
<link rel="icon" href="data:,">
<script type="module" src="main.js"></script>
<header>
  <b id="file"></b>
  <select id="window" aria-label="Window"></select>
  <button id="raise">Bring to front</button>
  <button id="pick" aria-pressed="false" title="Point at an element to get its selector">Pick</button>
  <span class="space"></span>
  <button id="undo" title="Ctrl+Z">Undo</button>
  <button id="redo" title="Ctrl+Y">Redo</button>
  <button id="save" class="primary" title="Ctrl+S">Save</button>
</header>
<div id="unsaved" role="alert" hidden><span id="unsaved-reason"></span><button id="save-copy">Save a copy</button><button id="download">Download edits</button></div>
<div id="offer" role="alert" hidden><span id="offer-text"></span><button id="restore" class="primary">Restore</button><button id="discard">Discard</button></div>
<nav>
  <input id="filter" type="search" placeholder="Filter regions" aria-label="Filter regions">
  <select id="list" size="2" aria-label="Regions"></select>
  <button id="open-edits" title="Apply a file of edits that this page has downloaded">Open edits…</button>
  <input id="edits-file" type="file" accept=".json" hidden>
</nav>
<main><canvas id="canvas" tabindex="0" aria-label="The window" aria-busy="true"></canvas><p id="notice" role="status"></p><p id="missing" role="status"></p></main>
<aside>
  <div id="picker" hidden>
    <div>
      <p class="faint">Point at the picture, and click to hold the element. Or rest the pointer on the real window. Nothing is pressed. Esc ends picking.</p>
      <p id="pointer-problem" role="status"></p>
    </div>
    <div>
      <div id="picked" hidden>
        <dl><dt>Role</dt><dd id="picked-role"></dd><dt>Name</dt><dd id="picked-name"></dd><dt>Id</dt><dd id="picked-id"></dd></dl>
        <code id="picked-code"></code>
        <button id="copy-selector">Copy selector</button>
      </div>
      <p id="pick-status" role="status"></p>
    </div>
  </div>
  <div id="editing">
    <div id="help">
      <fieldset>
        <legend>The window's size that the map is for</legend>
        <div class="pair">
          <label>Width <input id="width" inputmode="numeric"></label><label>Height <input id="height" inputmode="numeric"></label>
        </div>
        <p id="size-problem" role="alert"></p>
        <button id="use-size">Use the window's size</button>
      </fieldset>
      <p class="faint">Drag in the window to draw a region. Drag one to move it, or its edge to resize it. Arrow keys nudge it, and with Shift resize it.<br><br>Alt+drag draws over another region. The wheel zooms, and the right button pans.</p>
    </div>
    <div id="inspector" hidden>
      <div>
        <label>Name <input id="name" spellcheck="false"></label>
        <p id="name-problem" role="alert"></p>
        <div class="edges">
          <label>Left <input id="left" type="number"></label><label>Top <input id="top" type="number"></label>
          <label>Right <input id="right" type="number"></label><label>Bottom <input id="bottom" type="number"></label>
        </div>
        <p id="edges-problem" role="alert"></p>
        <p id="edges-note" role="status"></p>
        <div class="row"><button id="try">Try</button><button id="copy">Copy</button><button id="delete">Delete</button></div>
      </div>
      <div>
        <fieldset id="looks">
          <legend>Find it by</legend>
          <div class="row">
            <button id="by-rect">Place</button><button id="by-picture">Picture</button>
            <button id="by-color">Colour</button><button id="by-element">Element</button>
          </div>
          <p id="outcome" role="status"></p>
          <p id="found" role="status"></p>
          <p id="place"></p>
          <label id="anywhere-row" class="row"><input id="anywhere" type="checkbox"> Search the whole window</label>
          <select id="elements" aria-label="Element" hidden></select>
          <p id="look"></p>
        </fieldset>
      </div>
    </div>
  </div>
</aside>
<footer>
  <button id="out" aria-label="Zoom out">−</button>
  <button id="fit" title="Fit the window">100%</button>
  <button id="in" aria-label="Zoom in">+</button>
  <span id="swatch"></span><code id="pointer"></code><span class="space"></span><progress id="busy" aria-label="Busy" hidden></progress><span id="message" role="status"></span>
</footer>
</html>`;

export const EDITOR_CSS = `
body { display: grid; grid-template: "header header header" auto "unsaved unsaved unsaved" auto "offer offer offer" auto "nav main aside" minmax(0, 1fr) "footer footer footer" auto / 190px minmax(0, 1fr) 316px; height: 100vh }
header { grid-area: header; padding: 8px 12px }
footer { grid-area: footer; padding: 4px 12px }
header, footer, .row { display: flex; align-items: center; gap: 6px }
header, footer, nav, aside { background: var(--panel); outline: 1px solid var(--line) }
header b { margin-right: 8px; overflow: hidden; text-overflow: ellipsis; white-space: nowrap }
footer button { padding-block: 2px }
#pointer { white-space: nowrap }
#message { overflow-wrap: anywhere }
#unsaved { grid-area: unsaved }
#offer { grid-area: offer }
#unsaved span, #offer span { flex: 1; font-size: 13px; line-height: 1.3 }
#busy { flex: none; width: 70px }
#unsaved, #offer { display: flex; align-items: center; gap: 12px; padding: 8px 12px; overflow-wrap: anywhere }
.space { flex: 1 }
button, input, select { font: inherit; color: inherit; background: var(--panel); border: 1px solid var(--line); border-radius: 6px; padding: 5px 9px; min-width: 0 }
button { flex: none; cursor: pointer; white-space: nowrap }
button:hover { border-color: var(--accent) }
button:disabled { opacity: .45; pointer-events: none }
.primary, [aria-pressed=true] { background: var(--accent); border-color: var(--accent); color: var(--panel) }
[aria-invalid=true] { border-color: var(--bad); outline-color: var(--bad) }
#window { max-width: 280px; min-width: 110px }
nav { grid-area: nav; display: grid; grid-template: auto minmax(0, 1fr) auto / minmax(0, 1fr); gap: 8px; padding: 10px }
#list { border: 0; padding: 0; outline: 0; overflow-y: auto }
#list option { padding: 4px 8px; border-radius: 5px }
.missing { color: var(--bad) }
.missing::after { content: " (not found)" }
main { grid-area: main; position: relative }
canvas { position: absolute; width: 100%; height: 100%; outline: 0; touch-action: none }
#notice, #missing { position: absolute; inset: 6px 12px auto; margin: 0; padding: 4px 12px; overflow-wrap: anywhere; border-radius: 6px; background: var(--panel); color: var(--warn); pointer-events: none }
#missing { inset: auto auto 6px 12px; max-width: calc(100% - 24px); color: var(--bad) }
p:empty { display: none }
aside { grid-area: aside; padding: 12px; overflow: auto; overflow-wrap: anywhere }
aside p { margin: 8px 0 }
#inspector, #picker { display: grid; grid-template-columns: minmax(0, 1fr); gap: 12px 16px }
dl { display: grid; grid-template-columns: auto minmax(0, 1fr); gap: 2px 12px; margin: 0 }
dt { color: var(--faint) }
dd { margin: 0 }
dd:empty::after { content: "none"; color: var(--faint); font-style: italic }
#picked-code { display: block; margin: 8px 0; padding: 6px 8px; border-radius: 6px; background: var(--page); user-select: all }
label:not(.row), legend { color: var(--faint); font-size: 12px }
label:not(.row) input, #elements { display: block; width: 100%; color: var(--text); font-size: 14px }
.edges, .pair { display: grid; grid-template-columns: 1fr 1fr; gap: 6px; margin: 8px 0 12px }
fieldset { border: 0; margin: 0; padding: 0; min-width: 0 }
.row button { flex: auto; padding-inline: 4px }
#elements { margin-top: 8px }
#look img { max-width: 100%; max-height: 120px; outline: 1px solid var(--line); image-rendering: pixelated }
#found { font-weight: 600 }
#swatch { flex: none; width: 16px; height: 16px; margin-left: 6px; border-radius: 4px }
@media (max-width: 1050px) {
  body { grid-template: "header header" auto "unsaved unsaved" auto "offer offer" auto "main main" minmax(0, 1fr) "nav aside" min(240px, 42vh) "footer footer" auto / clamp(150px, 22vw, 220px) minmax(0, 1fr) }
  #inspector, #picker { grid-template-columns: minmax(0, 2fr) minmax(256px, 3fr) }
  #window { max-width: 22vw }
  #picker p:first-child { margin-top: 0 }
  #look img { max-height: 64px }
}
`;
