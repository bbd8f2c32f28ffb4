// The programs that are recorded, and how each gets from one recorded moment to the next.
import { MouseButton } from 'mousewright';

const click =
  (...names) =>
  async ({ locate }) => {
    for (const name of names) await locate(name).click();
  };
/** Clicks an element, and waits for what that brings up. */
const open = (name, shown, options) => async (scene) => {
  await scene.locate(name).click(options);
  await scene.locate(shown).waitFor();
};
const closeAndOpen = (closed, name, shown) => async (scene) => {
  await scene.host.keyboard.press('Escape', { window: scene.hwnd });
  await scene.locate(closed).waitFor({ state: 'gone' });
  await open(name, shown)(scene);
};

const orders = {
  title: 'Orders',
  ready: 'Order',
  names: ['Line 50', 'Order'],
  moments: {
    async changed({ locate }) {
      await click('Gift', 'Pickup')({ locate });
      await locate('PIN').fill('s3cret');
      await locate('Line 50').scrollIntoView();
    },
    list: open('Size', 'Medium'),
  },
};
const crowd = { title: 'Crowd', ready: 'Lid', names: ['B0', 'B209', 'Lid', 'Deep'] };

const gtk = {
  orders,
  crowd,
  widgets: {
    title: 'Widgets',
    ready: 'On this page',
    moments: { popover: open('More', 'Inside'), menu: closeAndOpen('Inside', 'Menu', 'Print') },
  },
  parts: { title: 'Parts', ready: 'a.txt' },
};

const gtk3 = {
  ...gtk,
  parts: {
    ...gtk.parts,
    moments: { list: (scene) => click('b.txt')(scene).then(() => open('Number', 'No. 1')(scene)) },
  },
  menus: { title: 'Menus', ready: 'Snack' },
};

const gtk4 = {
  ...gtk,
  lists: {
    file: 'lists-gtk4',
    title: 'Lists',
    ready: 'First page',
    moments: {
      async scrolled({ host, hwnd, program, locate }) {
        await program.call('turnPage');
        await host.locate(hwnd, { role: 'list' }).locate({ name: 'Item 70' }).scrollIntoView();
        await locate('Second page').waitFor();
      },
      back: ({ program, locate }) => program.call('turnPage', 'First page').then(() => locate('First page').waitFor()),
    },
  },
};

const qt = {
  orders,
  crowd,
  widgets: {
    title: 'Widgets',
    ready: 'Icon',
    names: ['Row 0', 'Heading 2'],
    moments: {
      async moved({ program }) {
        await program.call('moveFront', 120, 10);
        await program.call('scrollTable', 20);
      },
    },
  },
  parts: { title: 'Parts', ready: 'Editor', moments: { focused: click('Editor') } },
  menus: {
    title: 'Menus',
    ready: 'Canvas',
    moments: { menu: open('Canvas', 'Own', { button: MouseButton.Right }), submenu: open('More', 'Deep') },
  },
};

const browser = {
  orders: { ...orders, moments: { changed: orders.moments.changed } },
  covers: {
    ready: 'Watermarked',
    names: ['Under the header', 'Half under', 'a link', 'Watermarked', 'Row', 'Agree', 'Fine', 'Deep'],
    moments: {
      deep: ({ evaluate, locate }) => evaluate('nestButton(270)').then(() => locate(/^Deep$/, 'button').count()),
      modal: ({ evaluate, locate }) =>
        evaluate('nest.remove(), modal.showModal()').then(() => locate('Fine').waitFor()),
    },
  },
};

/** Each program's first moment is `start`. `ready` names an element that shows by then. */
export const SCENES = {
  'gtk-2': { form: { file: 'form-gtk2', title: 'Form', ready: 'Gift', moments: { menu: open('File', 'Quit') } } },
  'gtk-3': gtk3,
  'gtk-4.8': gtk4,
  'gtk-4.18': gtk4,
  'qt-5': qt,
  'qt-6': qt,
  libreoffice: { calc: { ready: 'Bold', names: ['B2', 'Bold', 'Font Color'] } },
  chromium: browser,
  firefox: browser,
  applications: {
    filezilla: {
      window: { title: /^FileZilla$/ },
      ready: 'OK',
      moments: {
        async settings({ app, locate }) {
          await locate('OK').click();
          await app.chooseMenuItem(['Edit', 'Settings']);
          await locate('Timeout in seconds:').waitFor();
        },
      },
    },
    jedit: {
      args: ['-noserver', '-settings=settings'],
      window: { title: 'Untitled' },
      ready: 'Edit',
      moments: {
        async submenu({ host, app, locate }) {
          await host.windows.close((await app.waitForWindow({ title: 'Help' })).hwnd);
          for (const name of ['Edit', 'Text']) await locate(name, 'menuitem').click();
          await locate('To Upper Case').waitFor();
        },
        async dialog({ app, locate, host }) {
          for (const key of ['Escape', 'Escape', 'Escape']) await host.keyboard.press(key, { window: app.hwnd });
          await app.chooseMenuItem(['Search', 'Find']);
          await locate('Ignore case').waitFor();
        },
      },
    },
    okular: { ready: 'File' },
    slint: { ready: 'Gift' },
    zim: { args: ['--standalone'], ready: 'Browse' },
  },
};
