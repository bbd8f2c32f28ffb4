/** The CSS that the editor and the report share. The colours follow the system's light or dark setting. */
export const THEME_CSS = `
:root {
  color-scheme: light dark;
  --page: #f4f5f7; --panel: #fff; --line: #d9dce3; --text: #1b1f27; --faint: #5d6675;
  --accent: #2563eb; --good: #15803d; --bad: #c62828; --warn: #a85a00;
  font: 14px/1.45 system-ui, sans-serif;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #14161b; --panel: #1e2129; --line: #343946; --text: #e6e8ee; --faint: #9aa3b2;
    --accent: #6ea2ff; --good: #56d186; --bad: #ff7b72; --warn: #f0b050;
  }
}
* { box-sizing: border-box }
[hidden] { display: none !important }
body { margin: 0; background: var(--page); color: var(--text) }
code { font: 12.5px/1.5 ui-monospace, monospace; overflow-wrap: anywhere }
.faint { color: var(--faint) }
.good { color: var(--good) }
.bad { color: var(--bad) }
.warn { color: var(--warn) }
`;
