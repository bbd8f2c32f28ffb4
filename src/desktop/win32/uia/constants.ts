// The numbers of uiautomationclient.h, under the header's own names. A test compares each one with mingw's header.

export const GUIDS = {
  CLSID_CUIAutomation8: 'e22ad333-b25f-460c-83d0-0581107395c9',
  IID_IUIAutomation: '30cbe57d-d9d0-452a-ab13-7ac5ac4825ee',
  IID_IUIAutomation2: '34723aff-0c9d-49d0-9896-7ab52df8cd8a',
  IID_IUIAutomationSelectionPattern: '5ed5202e-b2ac-47a6-b638-4b0bf140d78e',
};

/** Each method's slot in its vtable, and its parameters after `this` in the letters of `libs/ffi.ts`. None of them acts on an element. */
export const METHODS = {
  IUIAutomation: {
    QueryInterface: [0, 'pp'],
    Release: [2, ''],
    ElementFromHandle: [6, 'hp'],
    ElementFromPoint: [7, 'Pp'],
    CreateTreeWalker: [13, 'pp'],
    get_ControlViewWalker: [14, 'p'],
    get_ControlViewCondition: [18, 'p'],
    CreateCacheRequest: [20, 'p'],
    CreateTrueCondition: [21, 'p'],
    CreatePropertyCondition: [23, 'iVp'],
    CreateAndCondition: [25, 'ppp'],
    CreateOrCondition: [28, 'ppp'],
    CreateNotCondition: [31, 'pp'],
  },
  IUIAutomation2: { put_ConnectionTimeout: [61, 'u'], put_TransactionTimeout: [63, 'u'] },
  IUIAutomationElement: {
    BuildUpdatedCache: [9, 'pp'],
    GetCachedPropertyValueEx: [13, 'iip'],
    GetCurrentPatternAs: [14, 'ipp'],
    GetCachedChildren: [19, 'p'],
  },
  IUIAutomationSelectionPattern: { GetCurrentSelection: [3, 'p'] },
  IUIAutomationElementArray: { get_Length: [3, 'p'], GetElement: [4, 'ip'] },
  IUIAutomationCacheRequest: { AddProperty: [3, 'i'], put_TreeScope: [7, 'i'], put_TreeFilter: [9, 'p'] },
  IUIAutomationTreeWalker: {
    GetParentElementBuildCache: [9, 'ppp'],
    GetFirstChildElementBuildCache: [10, 'ppp'],
    GetNextSiblingElementBuildCache: [12, 'ppp'],
  },
} as const;

export const TREE_SCOPE = { Element: 1, Subtree: 7 };

export const PATTERN = { Selection: 10001 };

export const PROPERTY = {
  RuntimeId: 30000,
  BoundingRectangle: 30001,
  ControlType: 30003,
  Name: 30005,
  HasKeyboardFocus: 30008,
  IsEnabled: 30010,
  AutomationId: 30011,
  ClassName: 30012,
  IsPassword: 30019,
  NativeWindowHandle: 30020,
  IsOffscreen: 30022,
  FrameworkId: 30024,
  IsTextPatternAvailable: 30040,
  ValueValue: 30045,
  ValueIsReadOnly: 30046,
  RangeValueValue: 30047,
  RangeValueMinimum: 30049,
  RangeValueMaximum: 30050,
  ScrollHorizontallyScrollable: 30057,
  ScrollVerticallyScrollable: 30058,
  GridItemRow: 30064,
  GridItemColumn: 30065,
  ExpandCollapseExpandCollapseState: 30070,
  SelectionItemIsSelected: 30079,
  ToggleToggleState: 30086,
  AriaRole: 30101,
  AriaProperties: 30102,
  HeadingLevel: 30173,
  IsDialog: 30174,
};

export const CONTROL_TYPE = {
  Button: 50000,
  CheckBox: 50002,
  ComboBox: 50003,
  Edit: 50004,
  Hyperlink: 50005,
  Image: 50006,
  ListItem: 50007,
  List: 50008,
  Menu: 50009,
  MenuBar: 50010,
  MenuItem: 50011,
  ProgressBar: 50012,
  RadioButton: 50013,
  ScrollBar: 50014,
  Slider: 50015,
  Spinner: 50016,
  StatusBar: 50017,
  Tab: 50018,
  TabItem: 50019,
  Text: 50020,
  ToolBar: 50021,
  Tree: 50023,
  TreeItem: 50024,
  Custom: 50025,
  Group: 50026,
  DataGrid: 50028,
  DataItem: 50029,
  Document: 50030,
  SplitButton: 50031,
  Window: 50032,
  Pane: 50033,
  Header: 50034,
  HeaderItem: 50035,
  Table: 50036,
  TitleBar: 50037,
};

export const HEADING_LEVEL = { None: 80050 };
export const TOGGLE_STATE = { On: 1, Indeterminate: 2 };
export const EXPAND_COLLAPSE_STATE = { Collapsed: 0, LeafNode: 3 };

export const HRESULT = { E_NOTIMPL: 0x80004001, UIA_E_ELEMENTNOTAVAILABLE: 0x80040201, UIA_E_TIMEOUT: 0x80131505 };
