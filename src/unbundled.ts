// The entry points import this first, so that it speaks before a dependency dies of being bundled.
// A bundle has its own address, or none.
if (!/\/unbundled\.js(\?|$)/.test(import.meta.url ?? '')) {
  throw new Error(
    'Mousewright cannot be bundled: its threads, plugins and native code are loaded from its own files. ' +
      'Mark the package mousewright as external (esbuild: --external:mousewright), and install it beside the bundle.',
  );
}

export {};
