# A WPF form. Once its question is answered with OK, it writes its fields to ORDER_FILE.
Add-Type -AssemblyName PresentationFramework, System.Data
$window = [Windows.Markup.XamlReader]::Parse('
<Window xmlns="http://schemas.microsoft.com/winfx/2006/xaml/presentation" Title="Order" Width="400" Height="420">
  <StackPanel>
    <TextBox Name="Notes" AutomationProperties.Name="Notes" Text="old" AcceptsReturn="True" Height="50" />
    <CheckBox Name="Gift" Content="Gift" />
    <ComboBox Name="Size" AutomationProperties.Name="Size" SelectedIndex="0">
      <ComboBoxItem Content="Small" />
      <ComboBoxItem Content="Large" />
    </ComboBox>
    <DataGrid Name="Prices" AutomationProperties.Name="Prices" Height="150" CanUserAddRows="False" />
    <Button Name="Send" Content="Send" />
  </StackPanel>
</Window>')
$table = New-Object Data.DataTable
'Item', 'Price' | ForEach-Object { [void]$table.Columns.Add($_) }
0..39 | ForEach-Object { [void]$table.Rows.Add("Item $_", '1') }
$window.FindName('Prices').ItemsSource = $table.DefaultView
$window.FindName('Send').Add_Click({
  if ([Windows.MessageBox]::Show($window, 'Send the order?', 'Confirm', 'OKCancel') -ne 'OK') { return }
  [IO.File]::WriteAllText($env:ORDER_FILE, (ConvertTo-Json @{
    notes = $window.FindName('Notes').Text
    gift = $window.FindName('Gift').IsChecked
    size = $window.FindName('Size').Text
    changed = @($table.Rows | Where-Object { $_['Price'] -ne '1' } | ForEach-Object { $_['Item'] + ' ' + $_['Price'] })
  }))
})
[void]$window.ShowDialog()
