# A WinForms form with the fields of wpf.ps1, and a file dialog whose choice it writes to ORDER_FILE.
Add-Type -AssemblyName System.Windows.Forms
[Windows.Forms.Application]::EnableVisualStyles()
$form = New-Object Windows.Forms.Form -Property @{ Text = 'Order'; Width = 420; Height = 420 }
function Add-Control($type, $properties) {
  $control = New-Object "Windows.Forms.$type" -Property $properties
  $control.Width = 380
  $form.Controls.Add($control)
  $control
}
$notes = Add-Control TextBox @{ AccessibleName = 'Notes'; Text = 'old'; Multiline = $true; Height = 50 }
$gift = Add-Control CheckBox @{ Text = 'Gift'; Top = 55 }
$size = Add-Control ComboBox @{ AccessibleName = 'Size'; DropDownStyle = 'DropDownList'; Top = 85 }
'Small', 'Large' | ForEach-Object { [void]$size.Items.Add($_) }
$size.SelectedIndex = 0
$grid = Add-Control DataGridView @{ AccessibleName = 'Prices'; AllowUserToAddRows = $false; Top = 115; Height = 150 }
'Item', 'Price' | ForEach-Object { [void]$grid.Columns.Add($_, $_) }
0..39 | ForEach-Object { [void]$grid.Rows.Add("Item $_", '1') }
(Add-Control Button @{ Text = 'Send'; Top = 275 }).Add_Click({
  if ([Windows.Forms.MessageBox]::Show($form, 'Send the order?', 'Confirm', 'OKCancel') -ne 'OK') { return }
  $changed = $grid.Rows | Where-Object { $_.Cells[1].Value -ne '1' }
  [IO.File]::WriteAllText($env:ORDER_FILE, (ConvertTo-Json @{
    notes = $notes.Text
    gift = $gift.Checked
    size = $size.Text
    changed = @($changed | ForEach-Object { $_.Cells[0].Value + ' ' + $_.Cells[1].Value })
  }))
})
(Add-Control Button @{ Text = 'Attach'; Top = 305 }).Add_Click({
  $dialog = New-Object Windows.Forms.OpenFileDialog -Property @{ InitialDirectory = (Split-Path $env:ORDER_FILE) }
  if ($dialog.ShowDialog($form) -eq 'OK') { [IO.File]::WriteAllText($env:ORDER_FILE, (Split-Path -Leaf $dialog.FileName)) }
})
[void]$form.ShowDialog()
