import { RECT_FIELDS } from '../../formats/maps/table-map-builder.js';
import type { Image } from '../../formats/pictures/image.js';
import { quote } from '../../formats/source.js';
import type { RecordedSelector, RecordedStep } from './steps.js';

const BUTTON_NAMES = ['Left', 'Middle', 'Right'];

/** Turns steps into a script that is both TypeScript and JavaScript. */
export class ScriptWriter {
  private readonly lines: string[] = [];

  /** `keep` stores a picture, and gives its path from the script's folder. */
  constructor(
    private readonly title: string,
    private readonly keep: (picture: Image) => string,
  ) {}

  /** Gives the step's own lines. */
  add(step: RecordedStep): string[] {
    const lines = this.linesOf(step);
    this.lines.push(...lines);
    return lines;
  }

  get source(): string {
    const uses = (word: string): boolean => this.lines.some((line) => line.includes(word));
    return [
      `import { ${uses('MouseButton.') ? 'MouseButton, ' : ''}openHost } from 'mousewright';`,
      '',
      'const host = await openHost();',
      `const { hwnd${uses(', pid }') ? ', pid' : ''} } = await host.windows.waitFor({ title: ${quote(this.title)} });`,
      '',
      ...this.lines,
      '',
      'await host.close();',
      '',
    ].join('\n');
  }

  private linesOf(step: RecordedStep): string[] {
    switch (step.type) {
      case 'click': {
        if (step.checks !== undefined && step.clicks === 1)
          return [`await ${this.locator(step.selector)}.${step.checks ? 'check' : 'uncheck'}();`];
        const options = [
          step.button ? `button: MouseButton.${BUTTON_NAMES[step.button]}` : [],
          step.clicks > 1 ? `clicks: ${step.clicks}` : [],
          step.position ? `position: { x: ${step.position.x}, y: ${step.position.y} }` : [],
        ].flat();
        return [
          `await ${this.locator(step.selector)}.click(${options.length > 0 ? `{ ${options.join(', ')} }` : ''});`,
        ];
      }
      case 'hover':
        return [`await ${this.locator(step.selector)}.hover();`];
      case 'drag':
        return [`await ${this.locator(step.from)}.dragTo(${this.locator(step.to)});`];
      case 'scroll':
        return [
          `await ${this.locator(step.selector)}.hover();`,
          `await host.mouse.scroll({ x: ${step.notches.x}, y: ${step.notches.y} });`,
        ];
      case 'gap':
        return [`// Left out: ${step.reason}.`];
      default: {
        const window =
          step.dialog === null ? 'hwnd' : `(await host.windows.waitFor({ title: ${quote(step.dialog)}, pid })).hwnd`;
        return [
          `await host.keyboard.${step.type}(${quote(step.type === 'type' ? step.text : step.keys)}, { window: ${window} });`,
        ];
      }
    }
  }

  private locator(selector: RecordedSelector): string {
    const fields = (): string[] => {
      if ('picture' in selector) return [`picture: new URL(${quote(this.keep(selector.picture))}, import.meta.url)`];
      if ('rect' in selector)
        return [`rect: { ${RECT_FIELDS.map((edge) => `${edge}: ${selector.rect[edge]}`).join(', ')} }`];
      return [`role: '${selector.role}'`, ...(selector.name === undefined ? [] : [`name: ${quote(selector.name)}`])];
    };
    return `host.locate(hwnd, { ${fields().join(', ')} })`;
  }
}
