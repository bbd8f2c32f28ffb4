// The calls that only a launched app has.
import { portsOf } from '../../../dist/src/desktop/simulated/index.js';

/** Launches a command that does nothing, and has the desktop say that the modelled window is that command's. */
export function appOf({ desktop, host, hwnd }) {
  const ports = portsOf(desktop);
  const pids = () => (ports.windows.exists(hwnd) ? [ports.windows.info(hwnd).pid] : []);
  ports.processes = { environment: () => ({}), follow: () => ({ pids, cpuMs: () => 0, close() {} }) };
  return host.launch(process.execPath, { args: ['--version'] });
}
