// Tasks in programs that only real Windows has.
import fs from 'node:fs';
import path from 'node:path';
import { openHost } from 'mousewright';
import t from 'tap';
import { until } from '../lab/tools.js';
import { tempFolder } from '../support/programs.js';

const FORM = `
Add-Type -AssemblyName PresentationFramework
$window = [Windows.Markup.XamlReader]::Parse('<Window xmlns="http://schemas.microsoft.com/winfx/2006/xaml/presentation" Title="Order" Width="300" Height="250"><StackPanel>
  <TextBox Name="Customer" AutomationProperties.Name="Customer" Text="old" />
  <CheckBox Name="Gift" Content="Gift" />
  <Button Name="Send" Content="Send" />
</StackPanel></Window>')
$window.FindName('Send').Add_Click({
  [IO.File]::WriteAllText($env:ORDER_FILE, $window.FindName('Customer').Text + ' ' + $window.FindName('Gift').IsChecked)
})
[void]$window.ShowDialog()
`;

async function open(t, files) {
  const folder = tempFolder(t, { 'out.txt': 'old', ...files });
  const host = await openHost();
  t.teardown(() => host.close());
  const file = path.join(folder, 'out.txt');
  // A program cannot save a file that is being read, and the file cannot be read until the program has closed it.
  const saved = () =>
    until(
      'the file',
      () => fs.statSync(file).size > 'old'.length && fs.promises.readFile(file, 'utf8').catch(() => null),
    );
  return { host, saved, pathOf: (name) => path.join(folder, name) };
}

t.test('Notepad is filled and saved', async (t) => {
  const { host, saved, pathOf } = await open(t);
  const app = await host.launch('notepad.exe', { args: [pathOf('out.txt')] });
  await app.locate({ role: 'textbox' }).fill('new text');
  for (const name of ['File', 'Save']) await app.locate({ role: 'menuitem', name }).click();
  t.equal(await saved(), 'new text');
});

t.test('a WPF form is filled and sent', async (t) => {
  const { host, saved, pathOf } = await open(t, { 'form.ps1': FORM });
  const args = ['-NoProfile', '-STA', '-ExecutionPolicy', 'Bypass', '-File', pathOf('form.ps1')];
  const env = { ORDER_FILE: pathOf('out.txt') };
  const app = await host.launch('powershell.exe', { args, env, window: { title: /^Order$/ } });
  await app.locate({ name: 'Customer' }).fill('Åsa');
  await app.locate({ name: 'Gift' }).check();
  await app.locate({ name: 'Send' }).click();
  t.equal(await saved(), 'Åsa True');
});
