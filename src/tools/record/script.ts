import type { Point } from '../../contract.js';
import { RECT_FIELDS } from '../../formats/maps/table-map-builder.js';
import type { Image } from '../../formats/pictures/image.js';
import { quote } from '../../formats/source.js';
import { formatChain, type SelectorChain } from '../unique-selector.js';
import type { Dialog, RecordedSelector, RecordedStep } from './steps.js';

const BUTTON_NAMES = ['Left', 'Middle', 'Right'];
/** The default value gives the parameter a type in TypeScript. */
const LEFT_OUT = [
  "const leftOut = (what = '') => {",
  '  throw new Error(`Left out of the recording: ${what}.`);',
  '};',
];

/** How a script comes by its window: by launching a program, or by the title of one that is open. */
export type Origin =
  | {
      readonly command: readonly string[];
      readonly window: Readonly<Record<string, string>>;
      readonly pid: number | null;
    }
  | { readonly title: string; readonly pid: number | null };

const objectOf = (fields: readonly (string | false | undefined)[]): string =>
  `{ ${fields.filter(Boolean).join(', ')} }`;

const pointField = (name: string, point: Point | undefined): string | undefined =>
  point && `${name}: { x: ${point.x}, y: ${point.y} }`;

const escapePattern = (text: string): string =>
  text
    .replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&')
    .replace(/[\p{Cc}\p{Cf}\u2028\u2029]/gu, (each) => `\\u{${each.codePointAt(0)!.toString(16)}}`);

/** The source of a pattern for a whole title. A replay may run in another folder, so that part of a path is left open. */
function titlePattern(title: string): string {
  const folder = process.cwd();
  const parts = folder.length > 3 ? title.split(folder) : [title];
  // An asterisk before the path marks unsaved work.
  return `/^${parts.map(escapePattern).join('[^*]+')}$/u`;
}

/** Turns steps into a script that is both TypeScript and JavaScript. */
export class ScriptWriter {
  /** The names that the lines need to have imported or declared. */
  private readonly needs: Set<string> = new Set();
  private passwords: number = 0;

  /** `keep` stores a picture under a name like the one that it is given, and gives its path from the script's folder. */
  constructor(
    private readonly origin: Origin,
    private readonly keep: (picture: Image, name: string) => string,
  ) {}

  /** Gives one line for each step, and the whole script. */
  write(steps: readonly RecordedStep[]): { lines: string[]; source: string } {
    this.needs.clear();
    this.passwords = 0;
    const lines = steps.map((step, i) => this.lineOf(step, i + 1));
    const has = (name: string): boolean => this.needs.has(name);
    const source = [
      `import ${objectOf([has('MouseButton') && 'MouseButton', 'openHost'])} from 'mousewright';`,
      ...(has('expect') ? ["import { expect } from 'mousewright/testing';"] : []),
      '',
      ...(has('leftOut') ? [...LEFT_OUT, ''] : []),
      'const host = await openHost();',
      ...this.opening(),
      '',
      ...lines,
      '',
      'await host.close();',
      '',
    ];
    return { lines, source: source.join('\n') };
  }

  private need(name: string): string {
    this.needs.add(name);
    return name;
  }

  private opening(): string[] {
    const { origin } = this;
    const names = ['hwnd', 'pid'].filter((name) => this.needs.has(name));
    if ('title' in origin)
      return [
        `const ${objectOf(['hwnd', this.needs.has('pid') && 'pid'])} = await host.windows.waitFor({ title: ${quote(origin.title)} });`,
      ];
    const [program, ...args] = origin.command.map(quote);
    const query = Object.entries(origin.window).map(([key, value]) => `${key}: ${quote(value)}`);
    const options = [args.length > 0 && `args: [${args.join(', ')}]`, query.length > 0 && `window: ${objectOf(query)}`];
    return [
      `const app = await host.launch(${program}${options.some(Boolean) ? `, ${objectOf(options)}` : ''});`,
      ...(names.length > 0 ? [`const ${objectOf(names)} = app;`] : []),
    ];
  }

  private windowOf(dialog: Dialog): string {
    if (!dialog) return this.need('hwnd');
    if ('command' in this.origin && dialog.pid === this.origin.pid)
      return `(await app.waitForWindow({ title: ${quote(dialog.title)} })).hwnd`;
    // A plug-in's dialog is another process's.
    const query = objectOf([`title: ${quote(dialog.title)}`, dialog.pid === this.origin.pid && this.need('pid')]);
    return `(await host.windows.waitFor(${query})).hwnd`;
  }

  private lineOf(step: RecordedStep, number: number): string {
    const locator = (selector: RecordedSelector, use: string): string =>
      this.locator(selector, `${String(number).padStart(2, '0')}-${use}`);
    const textOf = ({ text }: { text?: string }): string => (text === undefined ? '' : quote(text));
    switch (step.type) {
      case 'click': {
        const { button, clicks, position } = step;
        const options = [
          button > 0 && `button: ${this.need('MouseButton')}.${BUTTON_NAMES[button]}`,
          clicks > 1 && `clicks: ${clicks}`,
          pointField('position', position),
        ];
        return `await ${locator(step.selector, 'click')}.click(${options.some(Boolean) ? objectOf(options) : ''});`;
      }
      case 'call':
        return `await ${locator(step.selector, step.call)}.${step.call}(${textOf(step)});`;
      case 'expect':
        return `await ${this.need('expect')}(${locator(step.selector, 'expect')}).${step.call}(${textOf(step)});`;
      case 'password': {
        const name = `PASSWORD${this.passwords++ > 0 ? `_${this.passwords}` : ''}`;
        const missing = `${this.need('leftOut')}('a password. Set the variable ${name}')`;
        return `await ${locator(step.selector, 'fill')}.fill(process.env.${name} ?? ${missing});`;
      }
      case 'menu':
        return `await ${step.opener ? locator(step.opener, 'menu') : 'app'}.chooseMenuItem([${step.path.map(quote).join(', ')}]);`;
      case 'file':
        return `await app.chooseFile(${quote(step.path)});`;
      case 'title':
        return 'command' in this.origin
          ? `await app.waitForWindow({ title: ${titlePattern(step.title)} });`
          : `await host.windows.waitFor(${objectOf([`title: ${titlePattern(step.title)}`, this.origin.pid !== null && this.need('pid')])});`;
      case 'drag': {
        const options = [pointField('position', step.position), pointField('targetPosition', step.targetPosition)];
        return `await ${locator(step.from, 'drag-from')}.dragTo(${locator(step.to, 'drag-to')}${options.some(Boolean) ? `, ${objectOf(options)}` : ''});`;
      }
      case 'scroll': {
        const { x, y } = step.notches;
        if (step.pauseMs === undefined) return `await host.mouse.scroll({ x: ${x}, y: ${y} });`;
        const notch = `host.sequence().scroll({ x: ${Math.sign(x)}, y: ${Math.sign(y)} }).wait(${step.pauseMs}).run()`;
        return `for (let notch = 0; notch < ${Math.abs(x + y)}; notch++) await ${notch};`;
      }
      case 'keyboard':
        return `await host.keyboard.${step.call}(${textOf(step)}${step.dialog === undefined ? '' : `, { window: ${this.windowOf(step.dialog)} }`});`;
      case 'pause':
        return `await host.sequence().wait(${step.ms}).run(); // A program can enable its shortcuts a moment after a selection.`;
      case 'close':
        return step.asks
          ? `await host.windows.close(${this.windowOf(step.dialog)}, { timeoutMs: 0 }).catch(() => {}); // The program asks before it closes.`
          : `await host.windows.close(${this.windowOf(step.dialog)});`;
      case 'resize':
        return `await host.windows.setClientSize(${this.windowOf(step.dialog)}, { width: ${step.size.width}, height: ${step.size.height} });`;
      case 'gap':
        return step.harmless ? `// Left out: ${step.reason}.` : `${this.need('leftOut')}(${quote(step.reason)});`;
    }
  }

  private locator(selector: RecordedSelector, pictureName: string): string {
    const isLaunched = 'command' in this.origin;
    const byChain = (chain: SelectorChain): string =>
      isLaunched ? `app.${formatChain(chain)}` : `host.${formatChain(chain, 'hwnd')}`;
    const byQuery = (fields: string): string =>
      isLaunched ? `app.locate({ ${fields} })` : `host.locate(hwnd, { ${fields} })`;
    switch (selector.kind) {
      case 'names':
        return byChain(selector.chain);
      case 'neighbour':
        return byQuery(`role: '${selector.role}', rightOf: ${byChain(selector.rightOf)}`);
      case 'index':
        if (selector.scope.length === 0) return byQuery(`role: '${selector.role}', nth: ${selector.nth}`);
        return `${byChain(selector.scope)}.locate({ role: '${selector.role}', nth: ${selector.nth} })`;
      case 'picture':
        return byQuery(`picture: new URL(${quote(this.keep(selector.picture, pictureName))}, import.meta.url)`);
      case 'rect':
        return byQuery(`rect: ${objectOf(RECT_FIELDS.map((edge) => `${edge}: ${selector.rect[edge]}`))}`);
    }
  }
}
