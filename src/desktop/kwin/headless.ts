import path from 'node:path';
import type { HeadlessCompositor } from '../headless.js';

export const headlessKwin: HeadlessCompositor = {
  needs: { kwin_wayland: 'kwin-wayland and kwin-common', Xwayland: 'xwayland' },
  variables: { XDG_CURRENT_DESKTOP: 'KDE', KDE_SESSION_VERSION: '6' },

  async start({ folder, socket, size, monitors, write, run }) {
    // The corners and the edges of the screen would open the overview, and hold the pointer back.
    write('kwinrc', '[Effect-overview]\nBorderActivate=9\n[EdgeBarrier]\nEdgeBarrier=0\nCornerBarrier=false\n');
    write('kdeglobals', '[KDE]\nAnimationDurationFactor=0\n');
    write('kxkbrc', '[Layout]\nUse=true\nLayoutList=mousewright\n');
    const screens = ['--width', `${size.width}`, '--height', `${size.height}`, '--output-count', `${monitors}`];
    // KWin runs its last argument once XWayland is ready, with KWin's own output.
    const args = ['--virtual', ...screens, '--xwayland', '--no-lockscreen', '--socket', socket, 'printenv DISPLAY'];
    const variables = {
      XDG_CONFIG_HOME: folder,
      XDG_CACHE_HOME: path.join(folder, 'cache'),
      QT_QUICK_BACKEND: 'software',
      KWIN_XKB_NO_SECURE_GETENV: '1',
    };
    return { DISPLAY: await run('kwin_wayland', args, variables).firstLine() };
  },
};
